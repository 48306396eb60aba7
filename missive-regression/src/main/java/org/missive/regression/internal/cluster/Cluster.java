package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Set;
import java.util.function.Supplier;

/** Usable rows, in blocks that lie on other machines. */
public interface Cluster {
    /** A question for each block, whose answers combine in any order. A block may be asked twice. */
    interface Job<R extends Serializable> extends Serializable {
        R of(RowBlock block);

        /** Combines two answers. It may change the first. */
        R merge(R one, R other);
    }

    /** A value that each machine fetches once. */
    interface Shared<T> extends Supplier<T>, Serializable {}

    long rows();

    /** The number of rows that were left out for a missing value or a weight of zero. */
    long dropped();

    /** Runs a job on every block. There must be some rows. */
    <R extends Serializable> R gather(Job<R> job);

    <T extends Serializable> Shared<T> share(T value);

    /** Brings together the rows that agree in some columns, if there are enough such groups to share out evenly. */
    void colocate(Set<String> columns, int groups);
}
