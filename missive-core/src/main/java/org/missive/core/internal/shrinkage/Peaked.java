package org.missive.core.internal.shrinkage;

/** The marginal of a coefficient whose prior has a peak or a spike at zero. */
public interface Peaked {
    /** The probability of not being exactly zero. */
    double inclusion();

    double mean();

    double variance();

    /** The probability of lying at or below a value. */
    double cdf(double value);
}
