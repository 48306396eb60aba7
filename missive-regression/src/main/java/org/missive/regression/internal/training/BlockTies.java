package org.missive.regression.internal.training;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.PatternBuilder;
import org.missive.core.internal.rows.HeapCheck;
import org.missive.core.internal.rows.Strip;
import org.missive.regression.internal.model.Layout;

/**
 * Which columns share a row with each of the innermost eliminated blocks. Those of different rows can be merged.
 *
 * @param pairs in rising order, each with a block in its upper half and a column in its lower
 */
public record BlockTies(long[] pairs) implements Serializable {
    /** Takes rows in the order of their blocks. */
    static final class Builder {
        private final LongStream.Builder pairs = LongStream.builder();
        private final Set<Integer> tied = new HashSet<>();
        private final int[] column = new int[1];
        private final double[] values = new double[Strip.CUBIC];
        private long current;

        void add(int block, List<Strip> strips, int row) {
            if (block != current) {
                endBlock();
                current = block;
            }
            for (Strip strip : strips) {
                strip.fill(row, 1, column, values);
                for (int k = 0; k < strip.width(); k++) {
                    tied.add(column[0] + k);
                }
            }
        }

        private void endBlock() {
            tied.stream().sorted().forEach(other -> pairs.add(current << Integer.SIZE | other));
            tied.clear();
        }

        BlockTies build() {
            endBlock();
            return new BlockTies(pairs.build().toArray());
        }
    }

    /** The ties of a model in which any row may come to touch any of the root's columns. */
    public static BlockTies toWholeRoot(Layout layout) {
        int rootSize = layout.transform().localSize();
        return new BlockTies(LongStream.range(0, layout.blockStarts().length - 1L)
                .flatMap(block -> LongStream.range(0, rootSize)
                        .map(column -> block << Integer.SIZE | (layout.rootStart() + column)))
                .toArray());
    }

    public BlockTies plus(BlockTies other) {
        long[] all = LongStream.concat(Arrays.stream(pairs), Arrays.stream(other.pairs))
                .sorted()
                .toArray();
        return new BlockTies(IntStream.range(0, all.length)
                .filter(k -> k == 0 || all[k] != all[k - 1])
                .mapToLong(k -> all[k])
                .toArray());
    }

    public int size() {
        return pairs.length;
    }

    public int block(int tie) {
        return (int) (pairs[tie] >>> Integer.SIZE);
    }

    public int column(int tie) {
        return (int) pairs[tie];
    }

    /** The pattern of CᵀC. */
    public BlockPattern pattern(Layout layout, Nesting.Kind kind) {
        int[] starts = layout.blockStarts();
        int rootSize = layout.transform().localSize();
        HeapCheck.require(rootSize, 0);
        PatternBuilder builder = new PatternBuilder(starts, rootSize, kind == Nesting.Kind.CROSSED);
        for (int tie = 0; tie < pairs.length; tie++) {
            builder.tie(starts[block(tie)], column(tie));
        }
        BlockPattern pattern = builder.build();
        HeapCheck.require(rootSize, pattern.panelEntries());
        return pattern;
    }
}
