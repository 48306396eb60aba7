package org.missive.core.internal.discrete;

/** A way to find a network's marginals, prepared once for its shape. It is immutable, and threads may share it. */
public sealed interface Propagation permits JunctionTree, SumProduct {
    /** A junction tree where one fits in memory, and otherwise loopy propagation. */
    static Propagation best(Network network) {
        try {
            return JunctionTree.compile(network);
        } catch (TooWideException tooWide) {
            return new SumProduct(network);
        }
    }

    Network network();

    /** Whether the marginals and the normalizer are exact. */
    boolean exact();

    /**
     * The distribution proportional to the product of the tables.
     *
     * @throws ContradictionException if the tables are found to rule out every joint value
     */
    DiscreteBelief propagate(LogTables tables);
}
