package org.missive.models.dynamics;

import java.util.function.Supplier;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;

/** Keeps, in the state, an array that depends on two beliefs, until either is replaced. */
final class Memo implements Slot<Memo.Entry> {
    /** An array and the beliefs that it came from. */
    record Entry(Object first, Object second, double[] values) {}

    @Override
    public Entry initial() {
        return new Entry(this, this, new double[0]);
    }

    double[] get(State state, Object first, Object second, Supplier<double[]> compute) {
        Entry entry = state.get(this);
        if (entry.first != first || entry.second != second) {
            entry = new Entry(first, second, compute.get());
            state.set(this, entry);
        }
        return entry.values;
    }
}
