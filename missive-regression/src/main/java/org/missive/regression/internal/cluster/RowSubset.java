package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.regression.internal.variable.TrainingRows;

/** Those of a cluster's rows that have a value in each of some columns. There must be some. */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
record RowSubset(Cluster<RowBlock> all, List<String> required) implements Cluster<RowBlock> {
    /** The answer of a block, of which one with none of the rows has none. */
    private record Answer<R extends Serializable>(@Nullable R value) implements Serializable {}

    long count() {
        List<String> columns = required;
        return all.gather(block -> (long) block.having(columns).rows(), Long::sum);
    }

    @Override
    public int partitions() {
        return all.partitions();
    }

    @Override
    public <R extends Serializable> R gather(Job<RowBlock, R> job, TrainingRows.Merge<R> merge) {
        List<String> columns = required;
        Answer<R> whole = all.<Answer<R>>gather(
                block -> {
                    RowBlock own = block.having(columns);
                    return new Answer<R>(own.rows() == 0 ? null : job.of(own));
                },
                (one, other) -> one.value() == null
                        ? other
                        : other.value() == null ? one : new Answer<R>(merge.of(one.value(), other.value())));
        return Objects.requireNonNull(whole.value());
    }

    @Override
    public <C extends Serializable> Cluster<C> exchange(int count, Split<RowBlock, C> split, Join<C> join) {
        List<String> columns = required;
        return all.exchange(
                count,
                block -> {
                    RowBlock own = block.having(columns);
                    return own.rows() == 0 ? Map.of() : split.of(own);
                },
                join);
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        return all.share(value);
    }

    /** The rows belong to the whole cluster. */
    @Override
    public void release() {}
}
