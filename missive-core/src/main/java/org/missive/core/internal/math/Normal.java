package org.missive.core.internal.math;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal distribution, accurate far into its tails. */
public final class Normal {
    public static final double LOG_TWO_PI = Math.log(2 * Math.PI);

    private static final double ROOT_HALF = Math.sqrt(0.5);
    private static final double ROOT_TWO_OVER_PI = Math.sqrt(2 / Math.PI);
    private static final double ASYMPTOTIC_BELOW = -1e3; // standard scores, where the direct form cancels

    private Normal() {}

    public static double logDensity(double z) {
        return -0.5 * (z * z + LOG_TWO_PI);
    }

    public static double density(double z) {
        return Math.exp(logDensity(z));
    }

    public static double cdf(double z) {
        return 0.5 * Erfc.value(-z * ROOT_HALF);
    }

    public static double logCdf(double z) {
        return z > 0 ? Math.log1p(-cdf(-z)) : Math.log(0.5 * Erfcx.value(-z * ROOT_HALF)) - 0.5 * z * z;
    }

    /** φ(z)/Φ(z), the derivative of {@link #logCdf}. */
    public static double densityOverCdf(double z) {
        return ROOT_TWO_OVER_PI / Erfcx.value(-z * ROOT_HALF);
    }

    /** Minus the second derivative of {@link #logCdf}, given its first. */
    public static double logCdfCurvature(double z, double densityOverCdf) {
        // In the far left tail z + φ/Φ cancels, so its series takes over.
        return z < ASYMPTOTIC_BELOW ? 1 - 1 / (z * z) : densityOverCdf * (z + densityOverCdf);
    }

    public static double quantile(double probability) {
        return -InverseErfc.value(2 * probability) / ROOT_HALF;
    }
}
