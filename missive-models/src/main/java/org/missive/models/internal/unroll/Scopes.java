package org.missive.models.internal.unroll;

import java.util.Arrays;

/**
 * The discrete entries that a statement's rows read. Each row has a run of cases, one for each joint value with the
 * last entry changing fastest. Rows that differ only in which entries they read share one run.
 *
 * @param starts where each row's entries start in {@code choices}, followed by the end of the last
 */
public record Scopes(int[] starts, int[] choices, int[] firstCases, int cases) {
    public int rows() {
        return firstCases.length;
    }

    public int slots(int row) {
        return starts[row + 1] - starts[row];
    }

    public int[] scope(int row) {
        return Arrays.copyOfRange(choices, starts[row], starts[row + 1]);
    }

    public int choice(int row, int slot) {
        return choices[starts[row] + slot];
    }
}
