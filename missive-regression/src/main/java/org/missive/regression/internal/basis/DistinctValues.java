package org.missive.regression.internal.basis;

import java.util.Arrays;
import org.missive.regression.internal.variable.Ranked;

/** The distinct values of a column, in order. */
public final class DistinctValues {
    private final Ranked values;

    public DistinctValues(Ranked values) {
        this.values = values;
    }

    public int count() {
        return (int) Math.min(values.count(), Integer.MAX_VALUE);
    }

    /** Equally spaced quantiles, of R's type 7, from the least value to the greatest. */
    public double[] quantiles(int points) {
        long last = values.count() - 1;
        double[] places = new double[points];
        Arrays.setAll(places, k -> (double) last * k / (points - 1));
        long[] ranks = new long[2 * points];
        Arrays.setAll(ranks, at -> Math.min((long) places[at / 2] + at % 2, last));
        double[] around = values.at(ranks);
        double[] quantiles = new double[points];
        Arrays.setAll(quantiles, k -> around[2 * k] + (places[k] - ranks[2 * k]) * (around[2 * k + 1] - around[2 * k]));
        return quantiles;
    }

    /** The least value and the greatest. */
    public double[] range() {
        return values.at(0, values.count() - 1);
    }

    /** Those of the {@link #quantiles} that differ. */
    public double[] knots(int points) {
        return Arrays.stream(quantiles(points)).distinct().toArray();
    }
}
