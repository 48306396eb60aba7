package org.missive.core.internal.util;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The distinct values of a column, by rank. They are dealt into bins of equal width, and only a bin that is asked about
 * is sorted, so a few quantiles cost a third of a sort. One thread owns it.
 */
public final class RankedValues {
    private static final int MOST_BINS = 2048; // few enough to stay in the cache

    /** Each bin's distinct values, bin after bin. */
    private final double[] values;

    /** The rank at which each bin starts, and then the count. */
    private final int[] firstRanks;

    private final BitSet sorted = new BitSet();

    /** Takes finite values, and leaves them as they are. */
    public RankedValues(double[] column) {
        double[] range = range(column);
        int wanted = Math.min(MOST_BINS, column.length / 64 + 1);
        double scale = (wanted - 1) / (range[1] - range[0]);
        boolean dealable = scale > 0 && scale < Double.POSITIVE_INFINITY;
        int[] ends = dealable ? starts(column, range[0], scale, wanted) : new int[] {column.length};
        values = dealable ? dealt(column, range[0], scale, ends) : column.clone();
        firstRanks = new int[ends.length + 1];
        int[] table = new int[0];
        for (int bin = 0, start = 0; bin < ends.length; start = ends[bin++]) {
            int slots = 4 * Integer.highestOneBit(Math.min(ends[bin] - start + 1, 1 << 28));
            table = slots > table.length ? new int[slots] : table;
            firstRanks[bin + 1] = keepDistinct(start, ends[bin], firstRanks[bin], table, slots - 1);
        }
    }

    public int count() {
        return firstRanks[firstRanks.length - 1];
    }

    /** The value that has so many smaller ones. */
    public double get(int rank) {
        int bin = 0;
        while (firstRanks[bin + 1] <= rank) {
            bin++;
        }
        if (!sorted.get(bin)) {
            Arrays.sort(values, firstRanks[bin], firstRanks[bin + 1]);
            sorted.set(bin);
        }
        return values[rank];
    }

    private static double[] range(double[] column) {
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (double value : column) {
            least = value < least ? value : least;
            greatest = value > greatest ? value : greatest;
        }
        return new double[] {least, greatest};
    }

    private static int[] starts(double[] column, double least, double scale, int bins) {
        int[] starts = new int[bins];
        for (double value : column) {
            starts[(int) ((value - least) * scale)]++;
        }
        for (int bin = bins - 1, end = column.length; bin >= 0; end = starts[bin--]) {
            starts[bin] = end - starts[bin];
        }
        return starts;
    }

    /** Deals the values, which moves each bin's start to its end. */
    private static double[] dealt(double[] column, double least, double scale, int[] next) {
        double[] dealt = new double[column.length];
        for (double value : column) {
            dealt[next[(int) ((value - least) * scale)]++] = value;
        }
        return dealt;
    }

    /**
     * Moves a bin's distinct values down to its first rank, and returns the rank after them. The hash table holds ranks
     * plus one, so what earlier bins left in it counts as empty.
     */
    private int keepDistinct(int from, int to, int firstRank, int[] table, int mask) {
        int kept = firstRank;
        for (int i = from; i < to; i++) {
            // Adding zero turns -0.0 into 0.0.
            double value = values[i] + 0.0;
            long bits = Double.doubleToRawLongBits(value);
            int slot = (int) (((bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L) >>> 33) & mask;
            while (table[slot] > firstRank && values[table[slot] - 1] != value) {
                slot = (slot + 1) & mask;
            }
            if (table[slot] <= firstRank) {
                values[kept++] = value;
                table[slot] = kept;
            }
        }
        return kept;
    }
}
