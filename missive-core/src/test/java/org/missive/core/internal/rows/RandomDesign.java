package org.missive.core.internal.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** A seeded design with slopes in inner groups, nested in outer groups, crossed with a factor and a spline-like strip. */
public final class RandomDesign {
    public final Design design;
    /** The same design, written out. */
    public final SimpleMatrix dense;

    public RandomDesign(long seed, int rows, int levels) {
        Random random = new Random(seed);
        int inner = 2 + random.nextInt(Math.min(rows / 4, 30));
        int[] innerCodes =
                IntStream.range(0, rows).map(row -> row * inner / rows).toArray();
        int[] outerCodes = Arrays.stream(innerCodes).map(code -> code / 3).toArray();
        int outer = outerCodes[rows - 1] + 1;
        int root = 2 * inner + outer;
        List<Strip> strips = List.of(
                new ColumnStrip(0, 2, innerCodes, null),
                new ColumnStrip(1, 2, innerCodes, random.doubles(rows, -1, 1).toArray()),
                new ColumnStrip(2 * inner, 1, outerCodes, null),
                ColumnStrip.numbers(root, null),
                new Wide(
                        random.ints(rows, root + 1, root + 4).toArray(),
                        random.doubles(4L * rows).toArray()),
                new ColumnStrip(root + 7, 1, random.ints(rows, 0, 5).toArray(), null));
        IntStream.Builder starts = IntStream.builder();
        IntStream.range(0, levels > 0 ? inner : 0).forEach(group -> starts.add(2 * group));
        IntStream.range(0, levels > 1 ? outer : 0).forEach(group -> starts.add(2 * inner + group));
        int rootStart = levels == 0 ? 0 : levels == 1 ? 2 * inner : root;
        design = new Design(rows, strips, starts.add(rootStart).build().toArray(), root + 12 - rootStart);
        dense = new SimpleMatrix(rows, root + 12);
        int[] column = new int[1];
        double[] values = new double[Strip.CUBIC];
        for (int row = 0; row < rows; row++) {
            for (Strip strip : strips) {
                strip.fill(row, 1, column, values);
                dense.setRow(row, column[0], Arrays.copyOf(values, strip.width()));
            }
        }
    }

    private record Wide(int[] firsts, double[] entries) implements Strip {
        @Override
        public int width() {
            return CUBIC;
        }

        @Override
        public void fill(int firstRow, int count, int[] columns, double[] values) {
            System.arraycopy(firsts, firstRow, columns, 0, count);
            System.arraycopy(entries, CUBIC * firstRow, values, 0, CUBIC * count);
        }
    }
}
