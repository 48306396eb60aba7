package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.PatternBuilder;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Room;
import org.missive.regression.internal.model.Layout;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.stream.Batch;

/**
 * What must be known of a model's rows before they can be summed.
 *
 * @param ties rising pairs of an innermost eliminated block, in the upper half, and a column that shares a row with it
 * @param weight the number of responses that the rows stand for
 * @param beyond how many rows lie outside the range of a smooth
 * @param cost rough nanoseconds for the products of a pass on one core
 */
record Survey(long[] ties, double weight, long beyond, double cost) implements Serializable {
    static Survey of(Cluster<RowBlock> cluster, Cluster.Shared<Travelling<Model>> model) {
        return cluster.gather(
                block -> of(Objects.requireNonNull(Batch.of(model.get().open(), block.frame()))), Survey::plus);
    }

    private static Survey of(Batch batch) {
        LongStream.Builder ties = LongStream.builder();
        Set<Integer> tied = new HashSet<>();
        for (int row = 0; row < batch.blocks().length; row++) {
            long owner = batch.blocks()[row];
            batch.eachColumn(row, tied::add);
            if (row + 1 == batch.blocks().length || batch.blocks()[row + 1] != owner) {
                tied.stream().sorted().forEach(column -> ties.add(owner << Integer.SIZE | column));
                tied.clear();
            }
        }
        Design design = new Design(batch.rows(), batch.strips().get(0), BlockPattern.dense(0));
        return new Survey(ties.build().toArray(), batch.weight(), batch.beyond(), design.cost());
    }

    private Survey plus(Survey other) {
        long[] all = LongStream.concat(Arrays.stream(ties), Arrays.stream(other.ties))
                .sorted()
                .toArray();
        return new Survey(
                IntStream.range(0, all.length)
                        .filter(k -> k == 0 || all[k] != all[k - 1])
                        .mapToLong(k -> all[k])
                        .toArray(),
                weight + other.weight,
                beyond + other.beyond,
                cost + other.cost);
    }

    int block(int tie) {
        return (int) (ties[tie] >>> Integer.SIZE);
    }

    int column(int tie) {
        return (int) ties[tie];
    }

    /** The pattern of CᵀC. */
    BlockPattern pattern(Model model, boolean crossed) {
        Layout layout = model.layout();
        int[] starts = layout.blockStarts();
        int rootSize = layout.transform().localSize();
        Room.require(rootSize, 0);
        PatternBuilder builder = new PatternBuilder(starts, rootSize, crossed);
        for (int tie = 0; tie < ties.length; tie++) {
            builder.tie(starts[block(tie)], column(tie));
        }
        BlockPattern pattern = builder.build();
        Room.require(rootSize, pattern.panelEntries());
        return pattern;
    }
}
