package org.missive.regression.internal.basis;

import org.jspecify.annotations.Nullable;
import org.missive.core.internal.rows.Strip;

/**
 * The four B-splines of each row.
 *
 * @param levels if not null, each row's copy of the basis
 * @param factors if not null, what each row's values are multiplied by
 */
public record SplineStrip(
        int first, CubicSplines splines, double[] x, int @Nullable [] levels, double @Nullable [] factors)
        implements Strip {
    @Override
    public int width() {
        return CUBIC;
    }

    @Override
    public void fill(int firstRow, int count, int[] columns, double[] values) {
        for (int r = 0; r < count; r++) {
            columns[r] = first + splines.evaluate(x[firstRow + r], values, CUBIC * r);
        }
        for (int r = 0; levels != null && r < count; r++) {
            columns[r] += splines.size() * levels[firstRow + r];
        }
        for (int k = 0; factors != null && k < CUBIC * count; k++) {
            values[k] *= factors[firstRow + k / CUBIC];
        }
    }
}
