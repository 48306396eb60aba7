package org.missive.regression.internal.basis;

import org.missive.core.internal.rows.Strip;

/** The four B-splines of each row. */
record SplineStrip(int first, CubicSplines splines, double[] x) implements Strip {

    @Override
    public int width() {
        return CUBIC;
    }

    @Override
    public void fill(int firstRow, int count, int[] columns, double[] values) {
        for (int r = 0; r < count; r++) {
            columns[r] = first + splines.evaluate(x[firstRow + r], values, CUBIC * r);
        }
    }
}
