package org.missive.models.internal.belief;

import org.missive.core.internal.graph.Belief;

/** A node whose messages are coefficients of statistics, and whose belief gives the statistics' means in the same order. */
public interface Tallied<B extends Tallied.Means> extends Unknown<Tally, B> {
    /** A belief with the means of its node's statistics. */
    interface Means extends Belief {
        double[] means();
    }

    /** The number of statistics. */
    int statistics();

    @Override
    default Tally emptyInbox() {
        return new Tally(new double[statistics()]);
    }
}
