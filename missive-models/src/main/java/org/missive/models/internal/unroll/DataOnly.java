package org.missive.models.internal.unroll;

import org.missive.models.internal.program.Expr;

/** Evaluates what the data alone must fix: loops' bounds, and the indices on the left of a statement. */
final class DataOnly extends Expander {
    DataOnly(ProgramLayout layout) {
        super(layout);
    }

    @Override
    void unknown(Definition definer, int cell) {
        throw bad("loop bounds and left-hand indices must be data, and "
                + definer.array().label(cell) + " is not; give it in the data, or compute it in a data block");
    }

    @Override
    void unlocated(Expr.Name name) {
        throw bad("an index of " + name.symbol().name() + " is not a number; check how it is computed");
    }
}
