package org.missive.regression.internal.basis;

import java.util.Arrays;
import org.missive.core.internal.util.Sorting;

/** The distinct values of a column, in order. */
public final class DistinctValues {
    private final double[] sorted;
    private final int count;

    public DistinctValues(double[] values) {
        sorted = Sorting.sorted(values);
        int kept = 0;
        for (double value : sorted) {
            if (kept == 0 || value != sorted[kept - 1]) {
                sorted[kept++] = value;
            }
        }
        count = kept;
    }

    public int count() {
        return count;
    }

    /** Equally spaced quantiles, of R's type 7, from the least value to the greatest. */
    public double[] quantiles(int points) {
        double[] quantiles = new double[points];
        for (int k = 0; k < points; k++) {
            double place = (count - 1.0) * k / (points - 1);
            int below = (int) place;
            quantiles[k] = sorted[below] + (place - below) * (sorted[Math.min(below + 1, count - 1)] - sorted[below]);
        }
        return quantiles;
    }

    /** The least value and the greatest. */
    public double[] range() {
        return new double[] {sorted[0], sorted[count - 1]};
    }

    /** Those of the {@link #quantiles} that differ. */
    public double[] knots(int points) {
        return Arrays.stream(quantiles(points)).distinct().toArray();
    }
}
