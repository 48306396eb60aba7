package org.missive.core.internal.graph;

/**
 * An unknown of the model: a whole vector, matrix or chain, never one row's.
 *
 * @param <I> the inbox, in which the natural parameters of incoming messages are summed
 * @param <B> the belief
 */
public interface Node<I, B extends Belief> extends Slot<B> {
    I emptyInbox();

    /** The belief that the summed messages imply. It may take over the inbox. */
    B belief(I inbox);

    /**
     * A stand-in for a belief that is up to date, with which the bound is the same and cheaper. It serves nothing else.
     */
    default B collapsed(B belief) {
        return belief;
    }
}
