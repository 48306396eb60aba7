package org.missive.models.internal.series;

import java.util.Arrays;
import java.util.function.IntFunction;

/** Counts the first rows of some series until each has shown enough values to start a filter. */
public final class Warmup {
    /** The observed values that each series must show. */
    public static final int VALUES = 20;

    private final int[] seen;

    public Warmup(int series) {
        seen = new int[series];
    }

    /** The start of one series that a filter needs. */
    public static double[] of(double[] series) {
        return Arrays.copyOf(series, length(1, series.length, t -> new double[] {series[t]}));
    }

    /** The first rows that a filter needs. */
    public static double[][] of(double[][] rows) {
        return Arrays.copyOf(rows, rows.length == 0 ? 0 : length(rows[0].length, rows.length, t -> rows[t]));
    }

    public void add(double[] row) {
        for (int j = 0; j < seen.length; j++) {
            seen[j] += Double.isNaN(row[j]) ? 0 : 1;
        }
    }

    public boolean isOver() {
        return Arrays.stream(seen).allMatch(count -> count >= VALUES);
    }

    private static int length(int series, int rows, IntFunction<double[]> row) {
        Warmup warmup = new Warmup(series);
        int length = 0;
        while (length < rows && !warmup.isOver()) {
            warmup.add(row.apply(length++));
        }
        return length;
    }
}
