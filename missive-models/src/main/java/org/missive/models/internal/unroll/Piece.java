package org.missive.models.internal.unroll;

import java.util.List;
import org.missive.models.internal.term.Tree;

/**
 * The cases of a statement whose expressions have one shape.
 *
 * @param rows the row that each case belongs to
 * @param cases each case's number among the statement's {@link Scopes}; empty if the rows read no discrete unknown
 */
public record Piece(List<Tree> roots, int[] rows, int[] cases) {
    public int count() {
        return rows.length;
    }

    public boolean gated() {
        return cases.length > 0;
    }
}
