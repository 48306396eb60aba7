package org.missive.core.internal.density;

import org.missive.core.internal.math.Normal;

/**
 * The support vector classifier's loss as a pseudo-likelihood (Polson and Scott 2011, "Data augmentation for support
 * vector machines"), for a response of 0 or 1 with sign s = ±1. It is not a probability.
 *
 * <pre>log p = −2 (1 − sη)₊</pre>
 */
public record Hinge() implements Density {
    /** The multiple of the loss in the log density. */
    public static final double COST = 2;

    private static final double LEAST_VARIANCE = 1e-24; // keeps a point mass from dividing by zero

    @Override
    public void evaluate(Row row, double predictor) {
        double sign = 2 * row.response - 1;
        double shortfall = 1 - sign * predictor;
        // The loss has no curvature but at its kink; this is that of the quadratic bound that touches it here.
        row.set(-COST * Math.max(shortfall, 0), shortfall > 0 ? COST * sign : 0, 1 / Math.max(Math.abs(shortfall), 1));
    }

    @Override
    public void average(Row row, double mean, double variance) {
        double sign = 2 * row.response - 1;
        double sd = Math.sqrt(Math.max(variance, LEAST_VARIANCE));
        double score = (1 - sign * mean) / sd;
        double inside = Normal.cdf(score);
        double density = Normal.density(score);
        row.set(-COST * sd * (score * inside + density), COST * sign * inside, COST * density / sd);
    }

    @Override
    public double constant(Row row) {
        return 0;
    }

    @Override
    public double start(Row row) {
        return 2 * row.response - 1;
    }

    /** The decision value itself, since there is no class probability. */
    @Override
    public double mean(double predictor) {
        return predictor;
    }
}
