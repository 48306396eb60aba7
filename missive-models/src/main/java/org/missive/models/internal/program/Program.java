package org.missive.models.internal.program;

import java.util.List;
import java.util.Map;

/**
 * A whole model.
 *
 * @param declarations the dimensions of arrays that were declared
 * @param origin the first index of an array, and the first value of a categorical variable
 */
public record Program(
        Symbols symbols,
        List<Statement> statements,
        List<Declaration> declarations,
        Map<String, NumberArray> data,
        int origin) {

    /** An array's dimensions. */
    public record Declaration(String place, Symbol symbol, List<Expr> extents) {}

    public Program withData(Map<String, NumberArray> newData) {
        return new Program(symbols, statements, declarations, newData, origin);
    }
}
