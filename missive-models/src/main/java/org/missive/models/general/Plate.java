package org.missive.models.general;

import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Symbol;

/** A range of indices, from 0, over which variables are repeated. A quantity may be in any number of plates, nested or overlapping. */
public final class Plate {
    private final Model model;
    private final Symbol counter;
    private final Symbol column;
    private final int size;

    Plate(Model model, String name, int size) {
        this.model = model;
        this.counter = model.symbols().fresh(name);
        this.column = model.symbols().fresh(name);
        this.size = size;
    }

    /** Returns the plate's name. */
    public String name() {
        return counter.name();
    }

    /** Returns the number of indices. */
    public int size() {
        return size;
    }

    /** Returns the index itself, as a number. */
    public Real index() {
        return new Real(Makeup.of(model, new Expr.Counter(counter)));
    }

    Model model() {
        return model;
    }

    Symbol counter() {
        return counter;
    }

    /** The counter of the columns of a matrix whose rows run over this plate. */
    Symbol column() {
        return column;
    }

    /** An expression as a vector over one of this plate's counters. The counter that it binds is fresh, so no other is captured. */
    Expr over(Symbol free, Expr entry) {
        Symbol bound = model.symbols().fresh(name());
        return new Expr.Over(bound, size, entry.replace(new Expr.Counter(free), new Expr.Counter(bound)));
    }

    @Override
    public String toString() {
        return name();
    }
}
