package org.missive.core.internal.variance;

import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;

/**
 * The tilted moments of n normal values around one predictor η with variance w (Kim and Wand 2016, "The explicit form
 * of expectation propagation for a simple statistical model"). With total weight W, mean y and sum of squares S,
 *
 * <pre>log f = −(n/2) log 2πw − (S + W (y − η)²)/2w</pre>
 *
 * Given w the tilted η is normal, so one quadrature over w gives both messages. A site is the precision
 * and shift towards η, then the count and scatter towards w. One thread owns an instance.
 */
final class NormalTilt {

    /** The least share of the predictor's precision that a cavity is taken to have. */
    private static final double FLATTEST = 1e-10;

    private final Variances grid;
    private final double[] logValues;
    private final double[] means;
    private final double[] variances;

    /** The values that share a predictor. */
    record Sample(double count, double weight, double mean, double squares) {}

    NormalTilt(Variances grid) {
        this.grid = grid;
        logValues = new double[grid.gaps().length];
        means = new double[logValues.length];
        variances = new double[logValues.length];
    }

    /** Writes the mean-field messages as a site, given E 1/w. */
    static void meanField(Sample sample, double mean, double variance, double precision, double[] sites, int at) {
        sites[at] = precision * sample.weight();
        sites[at + 1] = sites[at] * sample.mean();
        sites[at + 2] = sample.count();
        sites[at + 3] = sample.squares() + sample.weight() * (variance + Math.pow(sample.mean() - mean, 2));
    }

    /** Updates a site, given the predictor's mean and variance, and returns log E(f/t) + E log t. */
    double match(Sample sample, double mean, double variance, double[] sites, int at) {
        double own = Math.max(variance, 1e-200);
        double cavity = Math.max(1 - sites[at] * own, FLATTEST) / own;
        double slope = sites[at + 1] - sites[at] * mean;
        double residual = sample.mean() - mean;
        for (int k = 0; k < logValues.length; k++) {
            double inverse = grid.inverses()[k] / grid.centre();
            double precision = sample.weight() * inverse;
            double shift = precision * residual - slope;
            variances[k] = 1 / (precision + cavity);
            means[k] = shift * variances[k];
            logValues[k] = 0.5
                    * (shift * means[k]
                            - precision * residual * residual
                            - sample.squares() * inverse
                            - sample.count() * grid.gaps()[k]
                            + Math.log(variances[k] / own));
        }
        double value = grid.tilt(logValues, sites, at + 2)
                - 0.5 * (sites[at] * own + sample.count() * (Normal.LOG_TWO_PI + Math.log(grid.centre())));
        double move = Vectors.dot(logValues, means);
        double spread = 0;
        for (int k = 0; k < logValues.length; k++) {
            spread += logValues[k] * (variances[k] + (means[k] - move) * (means[k] - move));
        }
        if (variance > 0) {
            sites[at] = 1 / spread - cavity;
            sites[at + 1] = slope + move / spread + sites[at] * mean;
        }
        return value;
    }
}
