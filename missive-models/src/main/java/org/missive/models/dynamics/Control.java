package org.missive.models.dynamics;

import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.ScalarBelief;

/**
 * How, in one regime, the layer above sets a variance: exp(κz + ω), for its state z. With no layer above, z is 0.
 *
 * @param coupling the belief in κ
 * @param offset the belief in ω
 */
record Control(ScalarBelief coupling, ScalarBelief offset) {
    static final ScalarBelief ZERO = new ScalarBelief(0, 0);
    private static final double LARGEST_EXPONENT = 600;

    static double exp(double exponent) {
        return exponent == 0 ? 1 : Math.exp(Math.max(-LARGEST_EXPONENT, Math.min(exponent, LARGEST_EXPONENT)));
    }

    /** E (κz + ω), for the mean of z. */
    double meanLog(double mean) {
        return coupling.mean() * mean + offset.mean();
    }

    /** Var (κz + ω), for the mean and variance of z. */
    double varianceOfLog(double mean, double variance) {
        return productVariance(mean, variance) + offset.sd() * offset.sd();
    }

    /** E exp(−κz − ω). Where both κ and z are uncertain, their product is taken as Gaussian. */
    double precision(double mean, double variance) {
        return exp(0.5 * varianceOfLog(mean, variance) - meanLog(mean));
    }

    /** E exp(−κz). */
    double coupledPrecision(double mean, double variance) {
        return exp(0.5 * productVariance(mean, variance) - coupling.mean() * mean);
    }

    /** E exp(−ω). */
    double offsetPrecision() {
        return exp(0.5 * offset.sd() * offset.sd() - offset.mean());
    }

    /** Minus the expected log density of a residual with a given mean square. */
    double energy(double square, double mean, double variance) {
        return 0.5 * (Normal.LOG_TWO_PI + meanLog(mean) + square * precision(mean, variance));
    }

    private double productVariance(double mean, double variance) {
        return coupling.mean() * coupling.mean() * variance + coupling.sd() * coupling.sd() * (mean * mean + variance);
    }

    /** The Kullback-Leibler divergence of one normal distribution from another. */
    static double divergence(double mean, double variance, double priorMean, double priorVariance) {
        double gap = mean - priorMean;
        return 0.5 * ((gap * gap + variance) / priorVariance - 1 - Math.log(variance / priorVariance));
    }

    /** As the other, and 0 for a parameter that is known. */
    static double divergence(ScalarBelief belief, ScalarBelief prior) {
        return prior.sd() == 0
                ? 0
                : divergence(belief.mean(), belief.sd() * belief.sd(), prior.mean(), prior.sd() * prior.sd());
    }
}
