package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Schema;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.training.ModelFreezer;
import org.missive.regression.internal.variable.Ranked;
import org.missive.regression.internal.variable.TrainingRows;

/** A table's usable rows, on a cluster. Terms are frozen on it from summaries alone. */
public final class ClusterTable implements TrainingRows, ModelFreezer.Rows {
    /** The rows to aim for in a block that is dealt out. */
    private static final int ROWS_PER_BLOCK = 1 << 18;

    private final Cluster<RowBlock> blocks;
    private final RowBlock.Columns columns;
    private final long rows;
    private final long dropped;
    private final Map<Set<String>, ClusterTable> subsets = new HashMap<>();
    private @Nullable GroupCounts groupCounts;
    private final Map<List<Expression>, List<double[]>> clouds = new ConcurrentHashMap<>();
    private final Map<Expression, SortedRuns> ranked = new ConcurrentHashMap<>();
    private final Map<double[], Ranked> standingFor = Collections.synchronizedMap(new IdentityHashMap<>());

    /** Takes blocks, none of them empty, with the number of their rows and of those left out as unusable. */
    public ClusterTable(Cluster<RowBlock> blocks, RowBlock.Columns columns, long rows, long dropped) {
        this.blocks = blocks;
        this.columns = columns;
        this.rows = rows;
        this.dropped = dropped;
    }

    Cluster<RowBlock> blocks() {
        return blocks;
    }

    long dropped() {
        return dropped;
    }

    Schema schema() {
        Map<String, ColumnType> types = new LinkedHashMap<>();
        columns.names().forEach(name -> types.put(name, columns.types().get(types.size())));
        return new Schema(types);
    }

    /** How many blocks to deal the rows into. */
    int blockCount() {
        return (int) Math.max(blocks.partitions(), rows / ROWS_PER_BLOCK);
    }

    /** The rows dealt out so that each group's are all in one block. */
    Cluster<RowBlock> byGroups(Grouping grouping) {
        String label = grouping.label();
        List<Expression> parts = grouping.parts();
        int count = Math.min(blockCount(), grouping.levels().size());
        return blocks.exchange(
                count, block -> block.split(Grouping.labels(label, parts, block.frame()), count), RowBlock::join);
    }

    @Override
    public long count() {
        return rows;
    }

    @Override
    public boolean has(String column) {
        return columns.names().contains(column);
    }

    @Override
    public <S extends Serializable> S summarize(Summary<S> summary, Merge<S> merge) {
        return blocks.gather(block -> summary.of(block.frame()), merge);
    }

    @Override
    public List<double[]> points(List<Expression> variables, String term) {
        return clouds.computeIfAbsent(variables, key -> {
            Summary<List<double[]>> values = frame -> TrainingRows.of(frame).points(variables, term);
            Histogram exact = Histogram.ofDistinct(this, values);
            if (exact != null) {
                return exact.columns();
            }
            List<Ranked> axes = variables.stream()
                    .<Ranked>map(variable -> ranked.computeIfAbsent(variable, one -> SortedRuns.of(this, one, term)))
                    .toList();
            List<double[]> points = Histogram.onGrid(this, values, axes).columns();
            IntStream.range(0, axes.size()).forEach(v -> standingFor.put(points.get(v), axes.get(v)));
            return points;
        });
    }

    @Override
    public Ranked distinct(double[] column) {
        Ranked whole = standingFor.get(column);
        return whole == null ? Ranked.of(column) : whole;
    }

    /** Frees what was kept on the cluster for placing knots. */
    void releaseRanks() {
        ranked.values().forEach(SortedRuns::release);
        subsets.values().stream().filter(subset -> subset != this).forEach(ClusterTable::releaseRanks);
    }

    @Override
    public TrainingRows all() {
        return this;
    }

    @Override
    public TrainingRows having(Set<String> required) {
        return subsets.computeIfAbsent(required, key -> {
            RowSubset subset = new RowSubset(blocks, List.copyOf(required));
            long count = subset.count();
            return count == rows ? this : new ClusterTable(subset, columns, count, 0);
        });
    }

    @Override
    public List<Column.Labels> labels(List<Grouping> groupings) {
        groupCounts = GroupCounts.of(blocks, groupings);
        return groupCounts.labels();
    }

    /** The number of rows in the largest group of one of the groupings whose labels were last asked for. */
    long largestGroup(int grouping) {
        return Objects.requireNonNull(groupCounts).largest(grouping);
    }
}
