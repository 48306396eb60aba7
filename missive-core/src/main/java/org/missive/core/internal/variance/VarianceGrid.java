package org.missive.core.internal.variance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Trigamma;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.node.CovarianceBelief;

/**
 * A variance's Inverse-Gamma belief q on a grid in g = log(variance/centre), on which tilted distributions are summed
 * and projected back. The projection's shape κ solves log κ − ψ(κ) = log E e^−g + E g.
 */
final class VarianceGrid {
    private static final double REACH = 8;

    final double centre;
    final double[] gaps;

    /** e^−g at each point. */
    final double[] inverses;

    private final double[] logWeights;
    private final double meanGap;
    private final double meanInverse;
    private final double shape;
    private final double rate;

    VarianceGrid(CovarianceBelief belief) {
        centre = 1 / belief.meanInverse(0, 0);
        double own = 0.5 * belief.degreesOfFreedom();
        double low = -Math.min(REACH / Math.sqrt(own), Math.log(3 + 60 / own));
        double high = Math.min(REACH / Math.sqrt(own) + 4 * REACH / own, 80);
        double step = Math.min(0.6 / Math.sqrt(own), 0.35);
        gaps = IntStream.rangeClosed(0, (int) ((high - low) / step))
                .mapToDouble(k -> low + k * step)
                .toArray();
        inverses = Arrays.stream(gaps).map(gap -> Math.exp(-gap)).toArray();
        double[] heights =
                Arrays.stream(gaps).map(gap -> -own * (gap + Math.expm1(-gap))).toArray();
        double total = Logistic.logSumExp(heights);
        logWeights = Arrays.stream(heights).map(height -> height - total).toArray();
        double[] weights = Arrays.stream(logWeights).map(Math::exp).toArray();
        meanGap = Vectors.dot(weights, gaps);
        meanInverse = Vectors.dot(weights, inverses);
        shape = shape(Math.log(meanInverse) + meanGap);
        rate = shape / meanInverse;
    }

    /**
     * Tilts the belief by a factor f over its last site t, and moves the site so that the belief gets the tilted moments.
     *
     * @param heights log f at each point; on return, the tilted probabilities
     * @param site holds the site's count and scatter, from {@code at}
     * @return log E(f/t) + E log t
     */
    double tilt(double[] heights, double[] site, int at) {
        double top = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < gaps.length; k++) {
            heights[k] += logWeights[k]
                    + 0.5 * (site[at] * (gaps[k] - meanGap) + site[at + 1] / centre * (inverses[k] - meanInverse));
            top = Math.max(top, heights[k]);
        }
        for (int k = 0; k < gaps.length; k++) {
            heights[k] = Math.exp(heights[k] - top);
        }
        double mass = Vectors.sum(heights);
        for (int k = 0; k < gaps.length; k++) {
            heights[k] /= mass;
        }
        // Both projections come from one grid, so its error cancels in their small difference.
        double inverse = Vectors.dot(heights, inverses);
        double tilted = shape(Math.log(inverse) + Vectors.dot(heights, gaps));
        site[at] += 2 * (tilted - shape);
        site[at + 1] += 2 * centre * (tilted / inverse - rate);
        return top + Math.log(mass);
    }

    /** The inverse of log κ − ψ(κ), by Newton's method in 1/κ, in which it is nearly straight. */
    static double shape(double gap) {
        double inverse = 12 * gap / (3 + Math.sqrt(9 + 12 * gap));
        for (int step = 0; step < 30; step++) {
            double shape = 1 / inverse;
            double square = inverse * inverse;
            boolean large = shape > 30;
            double value = large
                    ? inverse / 2 + square * (1.0 / 12 - square * (1.0 / 120 - square * (1.0 / 252 - square / 240)))
                    : Math.log(shape) - Digamma.value(shape);
            double slope = large ? 0.5 + inverse / 6 : (Trigamma.value(shape) - inverse) / square;
            double move = (gap - value) / slope;
            inverse += move;
            if (!(Math.abs(move) > 1e-10 * inverse)) {
                break;
            }
        }
        return 1 / inverse;
    }
}
