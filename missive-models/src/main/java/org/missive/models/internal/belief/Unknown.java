package org.missive.models.internal.belief;

import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.Node;

/** A node whose belief can move part of the way to what its messages imply. */
public interface Unknown<I, B extends Belief> extends Node<I, B> {
    /**
     * The belief whose natural parameters lie a share of the way from those of an earlier one to the inbox's. That is a
     * natural gradient step, so a short enough one raises the bound.
     *
     * @throws NotPositiveDefiniteException if there is no such belief
     */
    B step(I inbox, B earlier, double length);

    /** As {@link #step}, past a later belief. A node whose messages are cheap to gather again need not move. */
    default B beyond(B earlier, B later, double length) {
        return later;
    }

    B start(Start start);

    /** Whether a belief is one that a step can start from, as a first guess may not be. */
    default boolean proper(B belief) {
        return true;
    }

    @Override
    default B initial() {
        return start(Start.PLAIN);
    }

    @Override
    default B belief(I inbox) {
        return step(inbox, initial(), 1);
    }
}
