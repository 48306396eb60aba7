package org.missive.regression.internal.term;

import org.jspecify.annotations.Nullable;
import org.missive.core.internal.rows.Strip;

/**
 * A basis's strip under a smooth's by variable.
 *
 * @param size the number of functions in the basis
 * @param levels if not null, each row's copy of the basis
 * @param factors if not null, what each row's values are multiplied by
 */
record ByStrip(Strip plain, int size, int @Nullable [] levels, double @Nullable [] factors) implements Strip {

    @Override
    public int width() {
        return plain.width();
    }

    @Override
    public boolean stationary() {
        return levels == null && plain.stationary();
    }

    @Override
    public void fill(int firstRow, int count, int[] columns, double[] values) {
        plain.fill(firstRow, count, columns, values);
        for (int r = 0; levels != null && r < count; r++) {
            columns[r] += size * levels[firstRow + r];
        }
        int width = width();
        for (int k = 0; factors != null && k < width * count; k++) {
            values[k] *= factors[firstRow + k / width];
        }
    }
}
