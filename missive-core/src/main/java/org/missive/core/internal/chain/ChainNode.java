package org.missive.core.internal.chain;

import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;

/** A Gaussian series, as fragments that touch one entry at a time see it. */
public interface ChainNode<I extends ChainInbox, B extends ChainBelief> extends Node<I, B> {
    int size();

    /** A belief with the same covariance about other means. It may take over the array. */
    B movedTo(B belief, double[] means);

    @Override
    default B initial() {
        return independent(new double[size()], 1);
    }

    /** A belief to start from, with independent entries of one variance. */
    default B independent(double[] means, double variance) {
        I inbox = emptyInbox();
        for (int i = 0; i < size(); i++) {
            inbox.addSite(i, means[i] / variance, 1 / variance);
        }
        return belief(inbox);
    }

    /** Puts {@link #independent} in a state. */
    default void place(State state, double[] means, double variance) {
        state.set(this, independent(means, variance));
    }

    /** Moves the belief in a state to other means. */
    default void move(State state, double[] means) {
        state.set(this, movedTo(state.get(this), means));
    }
}
