package org.missive.core.internal.sampling;

import org.missive.core.internal.math.Randomness;

/** Draws of the latent variables that make rows normal. */
final class LatentDraws {
    private static final double UNIT = 2 * Math.PI * Math.PI;
    private static final double SERIES_BELOW = 0.02; // the tilt below which the moments' closed forms cancel
    // The mean above which over a third of normal draws are kept.
    private static final double PLAIN_REJECTION_ABOVE = -0.3;

    private LatentDraws() {}

    /**
     * A Pólya-Gamma variable PG(b, c) = Σ Gₖ/(2π²(k − ½)² + c²/2) with Gₖ ~ Gamma(b). The terms beyond the first few are
     * small and are drawn as one Gamma variable with their mean and variance, so b need not be whole.
     */
    static double polyaGamma(double total, double tilt, Randomness random) {
        double c = Math.abs(tilt);
        double decay = Math.exp(-c);
        double tanh = (1 - decay) / (1 + decay);
        boolean small = c < SERIES_BELOW;
        double mean = small ? 0.25 - c * c * (1.0 / 48 - c * c / 480) : tanh / (2 * c);
        double variance = small
                ? 1.0 / 24 - c * c * (1.0 / 120 - 17 * c * c / 13_440)
                : (2 * tanh - c * (1 - tanh * tanh)) / (4 * c * c * c);
        double sum = 0;
        for (int k = 0, terms = (int) Math.min(3 + c / 2, 100); k < terms; k++) {
            double scale = 1 / (UNIT * (k + 0.5) * (k + 0.5) + 0.5 * c * c);
            sum += scale * gamma(total, random);
            mean -= scale;
            variance -= scale * scale;
        }
        return sum + variance / mean * gamma(total * mean * mean / variance, random);
    }

    /** A normal variable with a given mean and unit variance, given that it is positive. Robert's (1995) tail sampler. */
    static double positiveNormal(double mean, Randomness random) {
        if (!Double.isFinite(mean)) {
            return Double.NaN;
        }
        if (mean > PLAIN_REJECTION_ABOVE) {
            double draw;
            do {
                draw = mean + random.normal();
            } while (draw <= 0);
            return draw;
        }
        double rate = 0.5 * (Math.sqrt(mean * mean + 4) - mean);
        while (true) {
            double draw = random.exponential() / rate;
            if (2 * random.exponential() > Math.pow(draw - mean - rate, 2)) {
                return draw;
            }
        }
    }

    private static double gamma(double shape, Randomness random) {
        return shape == 1 ? random.exponential() : 0.5 * random.chiSquared(2 * shape);
    }
}
