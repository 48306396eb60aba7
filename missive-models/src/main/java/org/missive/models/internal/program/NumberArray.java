package org.missive.models.internal.program;

/** Numbers with the last index changing fastest. NaN is a missing value, and a single number has no dimensions. */
public record NumberArray(int[] dimensions, double[] values) {
    /** The most cells in one array. */
    public static final int MOST_CELLS = 200_000_000;

    /** The number of cells that some dimensions make, as a double because it may be vast. */
    public static double cells(int[] dimensions) {
        double cells = 1;
        for (int extent : dimensions) {
            cells *= extent;
        }
        return cells;
    }
}
