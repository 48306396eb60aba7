package org.missive.core.internal.util;

import java.util.Arrays;

/** Sorts a column of measurements several times faster than by comparisons, by dealing it into bins of equal width. */
public final class Sorting {
    private static final int MOST_BINS = 2048;
    private static final int FEW = 48;

    /** Values that still crowd together after so many rounds are left to the comparison sort. */
    private static final int MOST_ROUNDS = 4;

    private Sorting() {}

    /** A sorted copy of finite values. */
    public static double[] sorted(double[] values) {
        double[] sorted = new double[values.length];
        deal(values, values.length, sorted, 0, 1);
        return sorted;
    }

    /** Sorts the first values of the source into the target, from a given place on. */
    private static void deal(double[] source, int count, double[] target, int from, int round) {
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            least = source[i] < least ? source[i] : least;
            greatest = source[i] > greatest ? source[i] : greatest;
        }
        int bins = Math.min(MOST_BINS, count);
        double scale = (bins - 1) / (greatest - least);
        if (round > MOST_ROUNDS || !(scale > 0 && scale < Double.POSITIVE_INFINITY)) {
            System.arraycopy(source, 0, target, from, count);
            Arrays.sort(target, from, from + count);
            return;
        }
        int[] ends = starts(source, count, least, scale, bins, from);
        scatter(source, count, least, scale, ends, target);
        double[] crowd = new double[0];
        for (int bin = 0, start = from; bin < bins; start = ends[bin++]) {
            int size = ends[bin] - start;
            if (size > FEW) {
                crowd = size > crowd.length ? new double[size] : crowd;
                System.arraycopy(target, start, crowd, 0, size);
                deal(crowd, size, target, start, round + 1);
            } else if (size > 1) {
                insert(target, start, ends[bin]);
            }
        }
    }

    private static int[] starts(double[] source, int count, double least, double scale, int bins, int from) {
        int[] starts = new int[bins + 1];
        for (int i = 0; i < count; i++) {
            starts[1 + (int) ((source[i] - least) * scale)]++;
        }
        starts[0] = from;
        for (int bin = 1; bin < bins; bin++) {
            starts[bin] += starts[bin - 1];
        }
        return starts;
    }

    private static void scatter(double[] source, int count, double least, double scale, int[] next, double[] target) {
        for (int i = 0; i < count; i++) {
            target[next[(int) ((source[i] - least) * scale)]++] = source[i];
        }
    }

    private static void insert(double[] values, int from, int to) {
        for (int i = from + 1; i < to; i++) {
            double value = values[i];
            int at = i;
            for (; at > from && values[at - 1] > value; at--) {
                values[at] = values[at - 1];
            }
            values[at] = value;
        }
    }
}
