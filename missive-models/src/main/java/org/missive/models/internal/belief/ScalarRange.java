package org.missive.models.internal.belief;

import org.missive.core.internal.math.Logistic;

/** The range of a scalar, and a coordinate that covers it: the value itself, a logarithm or a logit. */
public record ScalarRange(double lower, double upper) {
    private boolean hasLower() {
        return lower > Double.NEGATIVE_INFINITY;
    }

    private boolean hasUpper() {
        return upper < Double.POSITIVE_INFINITY;
    }

    boolean bounded() {
        return hasLower() || hasUpper();
    }

    public boolean contains(double value) {
        return value > lower && value < upper;
    }

    public double value(double coordinate) {
        if (hasLower() && hasUpper()) {
            return coordinate < 0
                    ? lower + (upper - lower) * Logistic.cdf(coordinate)
                    : upper - (upper - lower) * Logistic.cdf(-coordinate);
        }
        return hasLower() ? lower + Math.exp(coordinate) : hasUpper() ? upper - Math.exp(-coordinate) : coordinate;
    }

    public double coordinate(double value) {
        return !bounded()
                ? value
                : (hasLower() ? Math.log(value - lower) : 0) - (hasUpper() ? Math.log(upper - value) : 0);
    }

    public double logJacobian(double coordinate) {
        if (hasLower() && hasUpper()) {
            return Math.log(upper - lower) - Logistic.softplus(coordinate) - Logistic.softplus(-coordinate);
        }
        return hasLower() ? coordinate : hasUpper() ? -coordinate : 0;
    }

    /** A harmless first value: 1 for a scale, 0 for a coefficient, and otherwise the middle. */
    double neutral() {
        return contains(0) ? 0 : contains(1) ? 1 : value(0);
    }
}
