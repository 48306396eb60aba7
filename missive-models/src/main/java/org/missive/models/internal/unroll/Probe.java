package org.missive.models.internal.unroll;

import org.missive.models.internal.program.Expr;

/** Evaluates what may or may not be known, without following what is not. */
final class Probe extends Expander {
    Probe(ProgramLayout layout) {
        super(layout);
    }

    @Override
    void unknown(Definition definer, int cell) {
        tape.leaf(0, 0);
    }

    @Override
    void unlocated(Expr.Name name) {
        tape.leaf(0, 0);
    }
}
