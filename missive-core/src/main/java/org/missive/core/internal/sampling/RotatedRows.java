package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.prior.GaussianPenalty;

/**
 * A Gaussian likelihood and its one penalty, on a {@link Rotation}. With a flat prior on the unpenalized coefficients
 * all the rotated ones are independent, so a mean-field sweep costs a few operations for each. This fragment stands for
 * both factors and for the coefficients' best belief: with w = E 1/σ², τ = E 1/σᵤ² or zero, precisions d and shifts h,
 * coefficient k has precision w dₖ + τ and mean w hₖ/(w dₖ + τ). Its term of the bound leaves out constants.
 */
public final class RotatedRows implements Fragment {
    private final GaussianLikelihood rows;
    private final GaussianPenalty penalty;
    private final Rotation rotation;
    private final double[] shift;

    /** The means of the two sums of squares, and the log determinant of the coefficients' precision. */
    private record Moments(double residuals, double coefficients, double logDeterminant) {}

    private RotatedRows(GaussianLikelihood rows, Rotation rotation) {
        this.rows = rows;
        this.rotation = rotation;
        penalty = rotation.penalties.get(0);
        shift = rotation.pullBack(
                Information.of(rows.coefficients(), rows.sums()).shift());
    }

    /** The graph of the two variances alone, or null unless the model has a rotation with exactly one penalty. */
    public static @Nullable FactorGraph graph(FactorGraph graph, Fragment likelihood) {
        if (!(likelihood instanceof GaussianLikelihood rows)) {
            return null;
        }
        Rotation rotation = Rotation.of(graph, rows.coefficients(), rows, rows.sums());
        if (rotation == null || rotation.penalties.size() != 1) {
            return null;
        }
        List<Fragment> fragments = new ArrayList<>(graph.fragments());
        fragments.removeAll(HyperparameterDraw.neighbours(graph, rows.coefficients()));
        fragments.add(new RotatedRows(rows, rotation));
        return new FactorGraph(fragments, graph.hyperparameters());
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(
                new Edge<>(
                        rows.noise(),
                        (state, inbox) -> inbox.add(rows.rows(), moments(state).residuals())),
                new Edge<>(
                        penalty.covariance(),
                        (state, inbox) -> inbox.add(
                                penalty.starts().length, moments(state).coefficients())));
    }

    @Override
    public double expectedLogFactor(State state) {
        Moments moments = moments(state);
        CovarianceBelief noise = state.get(rows.noise());
        CovarianceBelief variance = state.get(penalty.covariance());
        return -0.5
                * (rows.rows() * noise.meanLogDeterminant()
                        + noise.meanInverse(0, 0) * moments.residuals()
                        + penalty.starts().length * variance.meanLogDeterminant()
                        + variance.meanInverse(0, 0) * moments.coefficients()
                        + moments.logDeterminant());
    }

    private Moments moments(State state) {
        double weight = state.get(rows.noise()).meanInverse(0, 0);
        double shrinkage = state.get(penalty.covariance()).meanInverse(0, 0);
        double residuals = -2 * rows.sums().constant();
        double coefficients = 0;
        double logDeterminant = 0;
        for (int j = 0; j < shift.length; j++) {
            boolean penalized = Arrays.binarySearch(rotation.free, j) < 0;
            double own = Math.max(rotation.precision[j][j], 0);
            double precision = weight * own + (penalized ? shrinkage : 0);
            double mean = weight * shift[j] / precision;
            residuals += own * (mean * mean + 1 / precision) - 2 * shift[j] * mean;
            coefficients += penalized ? mean * mean + 1 / precision : 0;
            logDeterminant += Math.log(precision);
        }
        return new Moments(
                Math.max(residuals, -GaussianLikelihood.RESOLUTION * rows.sums().constant()),
                coefficients,
                logDeterminant);
    }
}
