package org.missive.core.internal.sampling;

import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.prior.GaussianPenalty;

/**
 * Moves a penalty's coefficients together with their covariance, holding their standard scores (Yu and Meng 2011, "To
 * center or not to center"). Without that, a variance that may be small, or a correlation, would move very slowly. Each
 * effect is rescaled, and has a multiple of each earlier one added to it.
 *
 * @param priors the covariance's other fragments
 */
record Reshaping(GaussianPenalty penalty, List<Fragment> priors) {

    /**
     * Moves the covariance in the state, and a draw of the coefficients in place.
     *
     * @param total the messages to the coefficients, sent before the move
     * @param slope their gradient at the draw, which is kept up to date
     */
    void move(Information total, double[] draw, double[] slope, State state, Randomness random) {
        CovarianceBelief used = state.get(penalty.covariance());
        int order = penalty.covariance().order();
        for (int to = 0; to < order; to++) {
            for (int from = 0; from <= to; from++) {
                // The penalty's own part of the messages is taken out: the move leaves it as it is.
                double[] direction = new double[draw.length];
                double ownShift = 0;
                for (int start : penalty.starts()) {
                    direction[start + to] = draw[start + from];
                    for (int b = 0; b < order; b++) {
                        ownShift += draw[start + from] * used.meanInverse(to, b) * draw[start + b];
                    }
                }
                double[] image = total.times(direction);
                double shift = Vectors.dot(direction, slope) + ownShift;
                double curvature = Math.max(
                        Vectors.dot(direction, image) - used.meanInverse(to, to) * Vectors.dot(direction, direction),
                        0);
                double change = change(from, to, shift, curvature, state, random);
                Vectors.addScaled(draw, change, direction);
                Vectors.addScaled(slope, -change, image);
            }
        }
    }

    /** Draws the multiple of one effect to add to another, or to itself, given the rows' parabola in that multiple. */
    private double change(int from, int to, double shift, double curvature, State state, Randomness random) {
        int order = penalty.covariance().order();
        double[] lower = state.get(penalty.covariance()).centre().lower();
        DoubleUnaryOperator changes = move -> from == to ? Math.expm1(move) : move;
        DoubleConsumer apply = change -> {
            double[] moved = lower.clone();
            for (int j = 0; j <= from; j++) {
                moved[to * order + j] += change * lower[from * order + j];
            }
            state.set(penalty.covariance(), new CovarianceBelief(Double.POSITIVE_INFINITY, Cholesky.fromLower(moved)));
        };
        DoubleUnaryOperator logDensity = move -> {
            double change = changes.applyAsDouble(move);
            apply.accept(change);
            // A rescaling stretches the covariance's entries by this Jacobian, and a shear by none.
            double sum = change * (shift - 0.5 * curvature * change) + (from == to ? (order + 1) * move : 0);
            for (Fragment prior : priors) {
                sum += prior.expectedLogFactor(state);
            }
            return sum;
        };
        double drawn = changes.applyAsDouble(SliceSampler.next(logDensity, 0, 1, random));
        apply.accept(drawn);
        return drawn;
    }
}
