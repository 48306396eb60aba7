package org.missive.core.internal.variance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CovarianceBelief;

/** One variance's Inverse-Gamma belief on a grid, on which tilted distributions are summed and projected back. */
final class VarianceGrid implements Variances {
    private static final double REACH = 8; // standard deviations, beyond which there is no mass

    private final double centre;
    private final double[] gaps;
    private final double[] inverses;
    private final double[] logWeights;
    private final double meanGap;
    private final double meanInverse;
    private final double shape;

    private VarianceGrid(double centre, double[] gaps, double[] logValues) {
        this.centre = centre;
        this.gaps = gaps;
        inverses = Arrays.stream(gaps).map(gap -> Math.exp(-gap)).toArray();
        double[] weights = logValues.clone();
        double total = Variances.normalize(weights);
        logWeights = Arrays.stream(logValues).map(logValue -> logValue - total).toArray();
        meanGap = Vectors.dot(weights, gaps);
        meanInverse = Vectors.dot(weights, inverses);
        shape = WishartShape.shape(Math.log(meanInverse) + meanGap, 1);
    }

    static VarianceGrid of(CovarianceBelief belief) {
        return of(belief.degreesOfFreedom(), 1 / belief.meanInverse(0, 0));
    }

    /** The trapezoid rule, which is exact to rounding. */
    static VarianceGrid of(double degreesOfFreedom, double centre) {
        double own = 0.5 * degreesOfFreedom;
        double low = -Math.min(REACH / Math.sqrt(own), Math.log(3 + 60 / own));
        double high = Math.min(REACH / Math.sqrt(own) + 4 * REACH / own, 80);
        double step = Math.min(0.6 / Math.sqrt(own), 0.35);
        double[] gaps = IntStream.rangeClosed(0, (int) ((high - low) / step))
                .mapToDouble(k -> low + k * step)
                .toArray();
        return new VarianceGrid(
                centre,
                gaps,
                Arrays.stream(gaps).map(gap -> -own * (gap + Math.expm1(-gap))).toArray());
    }

    /** A few points only: the Gauss-Hermite rule in the variance's normal score. */
    static VarianceGrid coarse(CovarianceBelief belief, int points) {
        GaussHermite rule = GaussHermite.of(points);
        GammaDistribution precision =
                GammaDistribution.of(0.5 * belief.degreesOfFreedom(), 2 / belief.degreesOfFreedom());
        double[] gaps = Arrays.stream(rule.nodes())
                .map(score -> score < 0
                        ? precision.inverseCumulativeProbability(Normal.cdf(score))
                        : precision.inverseSurvivalProbability(Normal.cdf(-score)))
                .map(inverse -> Math.min(-Math.log(inverse), 80))
                .toArray();
        return new VarianceGrid(
                1 / belief.meanInverse(0, 0),
                gaps,
                Arrays.stream(rule.weights()).map(Math::log).toArray());
    }

    @Override
    public double centre() {
        return centre;
    }

    @Override
    public double[] gaps() {
        return gaps;
    }

    @Override
    public double[] inverses() {
        return inverses;
    }

    @Override
    public double tilt(double[] logValues, double[] site, int at) {
        for (int k = 0; k < gaps.length; k++) {
            logValues[k] += logCavity(k, site, at);
        }
        double value = Variances.normalize(logValues);
        project(logValues, site, at);
        return value;
    }

    /** As {@link #tilt}, for a grid of a cavity, which has no site to take out or to move. */
    double weigh(double[] logValues) {
        Vectors.addScaled(logValues, 1, logWeights);
        return Variances.normalize(logValues);
    }

    /** A point's log weight over a site t, plus E log t. */
    double logCavity(int k, double[] site, int at) {
        return logWeights[k]
                + 0.5 * (site[at] * (gaps[k] - meanGap) + site[at + 1] / centre * (inverses[k] - meanInverse));
    }

    /** Moves a site so that the belief gets the moments of the given probabilities. */
    void project(double[] probabilities, double[] site, int at) {
        // Both projections come from one grid, so its error cancels in their small difference.
        double inverse = Vectors.dot(probabilities, inverses);
        double tilted = WishartShape.shape(Math.log(inverse) + Vectors.dot(probabilities, gaps), 1);
        site[at] += 2 * (tilted - shape);
        site[at + 1] += 2 * centre * (tilted / inverse - shape / meanInverse);
    }

    /** How much higher the mean of log(1/variance) is under the given probabilities. */
    double logInverseChange(double[] probabilities) {
        return meanGap - Vectors.dot(probabilities, gaps);
    }

    /** How much higher the mean of e^−g is under the given probabilities. */
    double inverseChange(double[] probabilities) {
        return Vectors.dot(probabilities, inverses) - meanInverse;
    }
}
