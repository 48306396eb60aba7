package org.missive.models.internal.volatility;

import org.missive.core.internal.node.ScalarBelief;

/**
 * How, in one regime, the layer above sets a variance: exp(κz + ω), for its state z. With no layer above, z is 0.
 *
 * @param coupling the belief in κ
 * @param offset the belief in ω
 * @param offsetPrecision E exp(−ω)
 */
public record Control(ScalarBelief coupling, ScalarBelief offset, double offsetPrecision) {
    private static final ScalarBelief ZERO = new ScalarBelief(0, 0);
    private static final double LARGEST_EXPONENT = 600; // short of overflow

    /** The widest belief in a log variance. Beyond it, the means of its exponentials run away. */
    private static final double WIDEST = 4;

    public Control(ScalarBelief coupling, ScalarBelief offset) {
        this(coupling, offset, exp(0.5 * offset.sd() * offset.sd() - offset.mean()));
    }

    /** A variance with no layer above. */
    public static Control constant(ScalarBelief logVariance) {
        return new Control(ZERO, logVariance);
    }

    /** An exponential that neither overflows nor vanishes. */
    public static double exp(double exponent) {
        return Math.exp(Math.abs(exponent) > LARGEST_EXPONENT ? Math.copySign(LARGEST_EXPONENT, exponent) : exponent);
    }

    /** The variance of z, cut so that no regime's log variance is too wide. */
    static double narrowed(double variance, Control[] controls) {
        double narrowed = variance;
        for (Control control : controls) {
            double square = control.squaredCoupling();
            narrowed = narrowed * square > WIDEST ? WIDEST / square : narrowed;
        }
        return narrowed;
    }

    boolean known() {
        return coupling.sd() == 0 && offset.sd() == 0;
    }

    /** E (κz + ω), for the mean of z. */
    public double meanLog(double mean) {
        return coupling.mean() * mean + offset.mean();
    }

    /** Var (κz + ω), for the mean and variance of z. */
    double varianceOfLog(double mean, double variance) {
        return productVariance(mean, variance) + offset.sd() * offset.sd();
    }

    /** E exp(−κz). Where both κ and z are uncertain, their product is taken as Gaussian. */
    double coupledPrecision(double mean, double variance) {
        return exp(0.5 * productVariance(mean, variance) - coupling.mean() * mean);
    }

    private double squaredCoupling() {
        return coupling.mean() * coupling.mean() + coupling.sd() * coupling.sd();
    }

    private double productVariance(double mean, double variance) {
        return squaredCoupling() * variance + coupling.sd() * coupling.sd() * mean * mean;
    }
}
