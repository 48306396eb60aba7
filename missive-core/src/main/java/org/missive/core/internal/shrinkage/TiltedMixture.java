package org.missive.core.internal.shrinkage;

import java.util.Arrays;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;

/** A scale mixture, with or without a spike at zero, times a cavity exp(shift u − ½ precision u²). It is a normal mixture. */
public final class TiltedMixture implements Peaked {
    private static final double LEAST_SHARE = 1e-9; // of a component that adds anything to the moments

    private final double cavityPrecision;
    private final double cavityShift;
    private final ScaleMixture slab;
    private final double[] shares;
    private final double[] variances;
    private final double logMass;
    private final double slope;
    private final double curvature;

    /**
     * Multiplies the two.
     *
     * @param scale what the mixture's variances are multiplied by
     * @param inclusion one less the mass of the spike
     */
    public TiltedMixture(ScaleMixture slab, double scale, double inclusion, double precision, double shift) {
        cavityPrecision = precision;
        cavityShift = shift;
        this.slab = slab;
        int parts = slab.variances().length;
        variances = new double[parts + 1];
        Arrays.setAll(variances, k -> k == parts ? 0 : 1 / (precision + 1 / (scale * slab.variances()[k])));
        double lead = 0.5 * shift * shift * variances[parts - 1];
        double[] masses = new double[parts + 1];
        double first = 0;
        double second = 0;
        for (int k = 0; k <= parts; k++) {
            double left = k == parts ? 1 : 1 / (1 + precision * scale * slab.variances()[k]);
            double signal = shift * shift * variances[k];
            masses[k] = (k == parts ? 1 - inclusion : inclusion * slab.weights()[k])
                    * Math.sqrt(left)
                    * Math.exp(0.5 * signal - lead);
            double rise = 0.5 * (signal * left - (1 - left));
            first += masses[k] * rise;
            second += masses[k] * (rise * rise + 0.5 * left * (signal * (2 * left - 1) - (1 - left)));
        }
        double mass = Vectors.sum(masses);
        shares = Vectors.scaled(1 / mass, masses);
        logMass = Math.log(mass) + lead;
        slope = first / mass;
        curvature = slope * slope - second / mass;
    }

    public double cavityPrecision() {
        return cavityPrecision;
    }

    public double cavityShift() {
        return cavityShift;
    }

    /** The logarithm of the product's integral. */
    public double logMass() {
        return logMass;
    }

    /** The derivative of {@link #logMass} in the logarithm of the scale. */
    public double scaleSlope() {
        return slope;
    }

    /** Minus its second derivative. */
    public double scaleCurvature() {
        return curvature;
    }

    @Override
    public double inclusion() {
        return 1 - shares[shares.length - 1];
    }

    @Override
    public double mean() {
        return cavityShift * Vectors.dot(shares, variances);
    }

    @Override
    public double variance() {
        double mean = mean();
        double variance = 0;
        for (int k = 0; k < shares.length; k++) {
            double gap = cavityShift * variances[k] - mean;
            variance += shares[k] * (variances[k] + gap * gap);
        }
        return variance;
    }

    @Override
    public double cdf(double value) {
        double sum = value >= 0 ? 1 - inclusion() : 0;
        for (int k = 0; k < shares.length - 1; k++) {
            if (shares[k] > LEAST_SHARE) {
                sum += shares[k] * Normal.cdf((value - cavityShift * variances[k]) / Math.sqrt(variances[k]));
            }
        }
        return sum;
    }

    /** Draws a part, and returns its variance in the unscaled mixture: zero for the spike. */
    public double drawPart(Randomness random) {
        double left = random.uniform() - shares[shares.length - 1];
        int part = -1;
        while (left >= 0 && part < shares.length - 2) {
            left -= shares[++part];
        }
        return part < 0 ? 0 : slab.variances()[part];
    }
}
