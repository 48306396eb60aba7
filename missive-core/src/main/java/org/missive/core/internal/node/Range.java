package org.missive.core.internal.node;

import org.missive.core.internal.math.Logistic;

/**
 * The values that a positive parameter may take, and its map from the whole line: logistic in the logarithm between
 * two bounds, exponential above one.
 */
public record Range(double lower, double upper) {
    public static Range above(double lower) {
        return new Range(lower, Double.POSITIVE_INFINITY);
    }

    public double value(double coordinate) {
        return Double.isInfinite(upper)
                ? lower + Math.exp(coordinate)
                : lower * Math.exp(logWidth() * Logistic.cdf(coordinate));
    }

    public double coordinate(double value) {
        return Double.isInfinite(upper)
                ? Math.log(value - lower)
                : Logistic.logit(Math.log(value / lower) / logWidth());
    }

    /** The logarithm of the derivative of {@link #value}. */
    public double logJacobian(double coordinate) {
        return Double.isInfinite(upper)
                ? coordinate
                : Math.log(value(coordinate) * logWidth())
                        - Logistic.softplus(coordinate)
                        - Logistic.softplus(-coordinate);
    }

    /** The change of coordinate that changes the value by at most a factor of e. */
    public double unit() {
        return Double.isInfinite(upper) ? 1 : 4 / logWidth();
    }

    private double logWidth() {
        return Math.log(upper / lower);
    }
}
