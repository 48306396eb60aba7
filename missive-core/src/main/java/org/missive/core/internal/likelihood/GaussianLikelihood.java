package org.missive.core.internal.likelihood;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Scaling;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/**
 * n rows yᵢ | θ, σ² ~ N(cᵢᵀθ, σ²/wᵢ), held as their sums alone. With Q(θ) = −½ Σ wᵢ(yᵢ − cᵢᵀθ)²,
 *
 * <pre>log f = ½ Σ log wᵢ − (n/2) log 2πσ² + Q(θ)/σ²</pre>
 *
 * The message to θ is Q times E(1/σ²); that to σ² has count n and scatter −2 E Q.
 *
 * @param data the rows themselves; null if they are gone
 */
public record GaussianLikelihood(
        CoefficientNode coefficients,
        CovarianceNode noise,
        QuadraticForm sums,
        double rows,
        double logWeights,
        @Nullable LeaveOneOut data)
        implements LikelihoodFragment, Scaling {
    public static final Traits TRAITS = Traits.of("gaussian rows");

    /** Below this share of Σ wy², a residual sum of squares is rounding error. */
    public static final double RESOLUTION = 1e-13;

    /** Rows that are known by their sums alone. */
    public GaussianLikelihood(
            CoefficientNode coefficients, CovarianceNode noise, QuadraticForm sums, double rows, double logWeights) {
        this(coefficients, noise, sums, rows, logWeights, null);
    }

    /** Sums the rows in one pass. */
    public static GaussianLikelihood of(
            CoefficientNode coefficients, CovarianceNode noise, Design design, Responses responses, Workers workers) {
        Design.Sums sums = design.sum(workers, 2, () -> (tile, totals) -> {
            for (int r = 0; r < tile.count(); r++) {
                int row = tile.firstRow() + r;
                double weight = responses.weight(row);
                double value = responses.values()[row] - responses.offset(row);
                tile.send(r, weight, weight * value);
                totals[0] -= 0.5 * weight * value * value;
                totals[1] += weight == 1 ? 0 : Math.log(weight);
            }
        });
        return new GaussianLikelihood(
                coefficients,
                noise,
                sums.form(sums.totals()[0]),
                design.rows(),
                sums.totals()[1],
                new LeaveOneOut(design, responses, workers));
    }

    @Override
    public RowSums sums(State state) {
        return RowSums.conjugate(sums, rows, logWeights);
    }

    @Override
    public double[] leaveOneOut(State state) {
        return Objects.requireNonNull(data).ofGaussian(state.get(coefficients), state.get(noise));
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(
                new Edge<>(
                        coefficients,
                        (state, inbox) -> inbox.add(state.get(noise).meanInverse(0, 0), sums)),
                new Edge<>(noise, (state, inbox) -> inbox.add(rows, residualSquares(state))));
    }

    @Override
    public double expectedLogFactor(State state) {
        return expectedLog(state.get(noise), rows, logWeights, residualSquares(state));
    }

    static double expectedLog(CovarianceBelief variance, double rows, double logWeights, double squares) {
        return 0.5 * (logWeights - rows * (Normal.LOG_TWO_PI + variance.meanLogDeterminant()))
                - 0.5 * variance.meanInverse(0, 0) * squares;
    }

    @Override
    public List<CovarianceNode> scales() {
        return List.of(noise);
    }

    @Override
    public double[] addWorkingVariates(State state, CoefficientNode.Shift[] variates) {
        double[] mean = state.get(coefficients).localMean();
        double precision = state.get(noise).meanInverse(0, 0);
        double[] gradient = Vectors.along(sums.shift(), -1, sums.precision().times(mean));
        variates[0].add(-2 * precision, gradient);
        double atMean = sums.constant() + 0.5 * (Vectors.dot(sums.shift(), mean) + Vectors.dot(gradient, mean));
        return new double[] {-8 * precision * (Math.min(atMean, 0) + RESOLUTION * sums.constant())};
    }

    private double residualSquares(State state) {
        return squares(state.get(coefficients).expectation(sums), sums.constant());
    }

    /** The residual sum of squares, from E Q and Q(0). */
    static double squares(double mean, double atZero) {
        return -2 * (Math.min(mean, 0) + RESOLUTION * atZero);
    }
}
