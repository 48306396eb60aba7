package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.variable.TrainingRows;

/** Blocks of data that lie on other machines, any of which may be lost and made again. */
public interface Cluster<B extends Serializable> {
    /** A question for each block, whose answers combine in any order. A block may be asked twice. */
    interface Job<B, R> extends Serializable {
        R of(B block);
    }

    /** Cuts a block into pieces, by the number of the new block that each is for. */
    interface Split<B, C> extends Serializable {
        Map<Integer, C> of(B block);
    }

    /** Makes a new block of its pieces, which come in the order of the old blocks. */
    interface Join<C> extends Serializable {
        C of(int number, List<C> pieces);
    }

    /** A value that each machine fetches once. */
    interface Shared<T> extends Supplier<T>, Serializable {}

    /** The number of tasks that a job takes. */
    int partitions();

    /** Runs a job on every block. There must be one. */
    <R extends Serializable> R gather(Job<B, R> job, TrainingRows.Merge<R> merge);

    /** Deals the blocks out anew, into at most so many. */
    <C extends Serializable> Cluster<C> exchange(int count, Split<B, C> split, Join<C> join);

    <T extends Serializable> Shared<T> share(T value);

    /** Frees the memory of blocks that were dealt out. Any later job deals them again. */
    void release();

    /** Runs a job whose answers are sums. */
    default double[] sum(Job<B, double[]> job) {
        return gather(job, (one, other) -> Vectors.along(one, 1, other));
    }
}
