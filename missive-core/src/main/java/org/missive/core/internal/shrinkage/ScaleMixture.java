package org.missive.core.internal.shrinkage;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;

/**
 * A symmetric density as a finite mixture of centred normal ones: the trapezoid rule in the logarithm of the variance,
 * which converges geometrically. One such table replaces each prior's own special functions.
 */
public record ScaleMixture(double[] variances, double[] weights) {

    /** The log density at a point, and the mean there of one over the variance. */
    public record Tangent(double logDensity, double precision) {}

    /** The density ½ exp(−|u|). */
    public static ScaleMixture laplace() {
        return of(-14, 6.5, 0.3, t -> Math.exp(-0.5 * t));
    }

    /** A normal whose standard deviation is Half-Cauchy. */
    public static ScaleMixture horseshoe() {
        return of(-24, 24, 0.8, t -> 1 / (Math.sqrt(t) * (1 + t)));
    }

    /** A normal whose variance is exponential with a Gamma(shape, 1) rate. */
    public static ScaleMixture normalExponentialGamma(double shape) {
        return of(-16, 24 / Math.min(shape, 1), 0.6, t -> Math.pow(1 + t, -shape - 1));
    }

    /** The density ½ (1 + |u|/shape)^(−shape − 1): a Laplace whose rate is Gamma(shape, shape). */
    public static ScaleMixture doublePareto(double shape) {
        double upper = 24 / Math.min(shape, 1);
        return of(-16, upper, 0.6, t -> {
            double sum = 0;
            for (double logRate = 4; logRate > -0.5 * upper - 8; logRate -= 0.1) {
                double rate = Math.exp(logRate);
                sum += Math.exp((shape + 2) * logRate - shape * (rate - 1) - 0.5 * rate * rate * t);
            }
            return sum;
        });
    }

    private static ScaleMixture of(double lower, double upper, double step, DoubleUnaryOperator density) {
        double[] variances = new double[(int) ((upper - lower) / step) + 1];
        Arrays.setAll(variances, k -> Math.exp(lower + k * step));
        double[] weights =
                Arrays.stream(variances).map(t -> t * density.applyAsDouble(t)).toArray();
        return new ScaleMixture(variances, Vectors.scaled(1 / Vectors.sum(weights), weights));
    }

    /** The tangent to the log density, as a function of the square of its argument. */
    public Tangent tangent(double square) {
        double lead = 0.5 * square / variances[variances.length - 1];
        double mass = 0;
        double precision = 0;
        for (int k = 0; k < variances.length; k++) {
            double term = weights[k] * Math.exp(lead - 0.5 * square / variances[k]) / Math.sqrt(variances[k]);
            mass += term;
            precision += term / variances[k];
        }
        return new Tangent(Math.log(mass) - lead - 0.5 * Normal.LOG_TWO_PI, precision / mass);
    }
}
