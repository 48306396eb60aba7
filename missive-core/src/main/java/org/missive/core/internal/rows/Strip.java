package org.missive.core.internal.rows;

/**
 * A part of every row of a design: one non-zero, or the four neighbouring ones of a cubic B-spline. Within a row,
 * each strip's columns come after those of the strip before it.
 */
public interface Strip {
    /** The width of a cubic B-spline's strip. Only the root may hold such strips. */
    int CUBIC = 4;

    /** One or {@link #CUBIC}. */
    default int width() {
        return 1;
    }

    /** Whether every row has this strip in the same column, which allows a faster kernel. */
    default boolean stationary() {
        return false;
    }

    /** Writes, for rows from {@code firstRow} on, each row's first local column and its {@link #width} values. */
    void fill(int firstRow, int count, int[] columns, double[] values);
}
