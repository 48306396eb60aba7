package org.missive.core.internal.fragment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.SparseRows;
import org.missive.core.internal.util.Workers;

/**
 * Gaussian rows whose errors eₜ = √wₜ (yₜ − cₜᵀθ) are a stationary autoregression within each series, with variance σ²
 * and partial autocorrelations ρₖ = tanh(tₖ). A row with k predecessors, at most the order, has
 *
 * <pre>eₜ | past ~ N(Σⱼ φₖⱼ eₜ₋ⱼ, σ² Πⱼ≤ₖ (1 − ρⱼ²))</pre>
 *
 * with φₖ from the Durbin-Levinson recursion, so the likelihood is exact from each series' first row on. It is held as
 * the sums −½ Σ eₜ₋ₐeₜ₋ᵦ for each k, which are quadratics in θ: one pass over the rows serves every ρ.
 */
public final class AutoregressiveLikelihood implements Fragment {
    private final CoefficientNode coefficients;
    private final CovarianceNode noise;
    private final List<ScalarNode> correlations;
    private final List<Lagged> sums = new ArrayList<>();
    private final int[] counts;
    private final double logWeights;

    /** The sum of the products of the errors at two lags, over the rows with so many predecessors. */
    private record Lagged(int depth, int lag, int otherLag, QuadraticForm form) {}

    /**
     * Sums the rows.
     *
     * @param previous each row's predecessor in its series, or -1; both must lie in the same eliminated blocks
     */
    public AutoregressiveLikelihood(
            CoefficientNode coefficients,
            CovarianceNode noise,
            List<ScalarNode> correlations,
            Design design,
            Responses responses,
            int[] previous,
            Workers workers) {
        this.coefficients = coefficients;
        this.noise = noise;
        this.correlations = List.copyOf(correlations);
        counts = new int[correlations.size() + 1];
        int[] depths = new int[previous.length];
        double logs = 0;
        for (int row = 0; row < depths.length; row++) {
            for (int at = previous[row]; at >= 0 && depths[row] < correlations.size(); at = previous[at]) {
                depths[row]++;
            }
            counts[depths[row]]++;
            logs += Math.log(responses.weight(row));
        }
        logWeights = logs;
        List<int[]> lags = new ArrayList<>();
        for (int depth = 0; depth < counts.length; depth++) {
            for (int lag = 0; lag <= depth; lag++) {
                for (int other = lag; other <= depth; other++) {
                    lags.add(new int[] {depth, lag, other});
                }
            }
        }
        sums.addAll(workers.map(lags.size(), k -> sum(design, responses, previous, depths, lags.get(k))));
    }

    private static Lagged sum(Design design, Responses responses, int[] previous, int[] depths, int[] lags) {
        BlockMatrix precision = BlockMatrix.zero(design.pattern());
        double[] shift = new double[design.pattern().columns()];
        double constant = 0;
        for (int row = 0; row < depths.length; row++) {
            if (depths[row] == lags[0]) {
                int one = back(previous, row, lags[1]);
                int other = back(previous, row, lags[2]);
                SparseVector left = SparseRows.row(design, one);
                SparseVector right = one == other ? left : SparseRows.row(design, other);
                double weight = Math.sqrt(responses.weight(one) * responses.weight(other));
                double leftValue = responses.values()[one] - responses.offset(one);
                double rightValue = responses.values()[other] - responses.offset(other);
                SparseRows.addOuter(precision, weight, left, right);
                left.addTo(shift, 0, 0.5 * weight * rightValue);
                right.addTo(shift, 0, 0.5 * weight * leftValue);
                constant -= 0.5 * weight * leftValue * rightValue;
            }
        }
        return new Lagged(lags[0], lags[1], lags[2], new QuadraticForm(precision, shift, constant));
    }

    private static int back(int[] previous, int row, int lag) {
        return lag == 0 ? row : back(previous, previous[row], lag - 1);
    }

    /** The autoregression's coefficients φ, from the first so many coordinates. */
    public static double[] coefficients(double[] coordinates, int order) {
        double[] phi = new double[order];
        for (int k = 0; k < order; k++) {
            double[] before = phi.clone();
            phi[k] = Math.tanh(coordinates[k]);
            for (int j = 0; j < k; j++) {
                phi[j] = before[j] - phi[k] * before[k - 1 - j];
            }
        }
        return phi;
    }

    /** The uniform prior on a partial autocorrelation, for a node whose value is exp(t). */
    public static Fragment uniformPrior(ScalarNode correlation) {
        return new ScalarPrior(correlation, value -> -Math.log(2 * value) - 2 * Math.log(Math.cosh(Math.log(value))));
    }

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(coefficients, (state, inbox) -> {
            double[] weights = meanWeights(beliefs(state));
            for (int k = 0; k < sums.size(); k++) {
                inbox.add(
                        state.get(noise).meanInverse(0, 0) * weights[k],
                        sums.get(k).form());
            }
        }));
        edges.add(new Edge<>(
                noise,
                (state, inbox) ->
                        inbox.add(rows(), -2 * Vectors.dot(meanWeights(beliefs(state)), expectations(state, 1, 0)))));
        for (int j = 0; j < correlations.size(); j++) {
            int moved = j;
            edges.add(new Edge<>(correlations.get(j), (state, inbox) -> {
                double[] terms = expectations(state, state.get(noise).meanInverse(0, 0), 1);
                ScalarBelief[] beliefs = beliefs(state);
                inbox.add(coordinate -> {
                    beliefs[moved] = new ScalarBelief(coordinate, 0);
                    return Vectors.dot(meanWeights(beliefs), terms);
                });
            }));
        }
        return edges;
    }

    @Override
    public double expectedLogFactor(State state) {
        CovarianceBelief variance = state.get(noise);
        return 0.5 * (logWeights - rows() * (Normal.LOG_TWO_PI + variance.meanLogDeterminant()))
                + Vectors.dot(meanWeights(beliefs(state)), expectations(state, variance.meanInverse(0, 0), 1));
    }

    private double rows() {
        return Arrays.stream(counts).sum();
    }

    private ScalarBelief[] beliefs(State state) {
        return correlations.stream().map(state::get).toArray(ScalarBelief[]::new);
    }

    /** What the {@link #weights} multiply: a multiple of each sum's mean, and a last entry as given. */
    private double[] expectations(State state, double scale, double last) {
        double[] terms = Vectors.filled(sums.size() + 1, last);
        for (int k = 0; k < sums.size(); k++) {
            terms[k] = scale * state.get(coefficients).expectation(sums.get(k).form());
        }
        return terms;
    }

    private double[] meanWeights(ScalarBelief[] beliefs) {
        double[] mean = new double[sums.size() + 1];
        addWeights(beliefs, new double[beliefs.length], 0, 1, mean);
        return mean;
    }

    private void addWeights(ScalarBelief[] beliefs, double[] coordinates, int next, double share, double[] mean) {
        if (next == beliefs.length) {
            Vectors.addScaled(mean, share, weights(coordinates));
            return;
        }
        GaussHermite rule = GaussHermite.of(beliefs[next].sd() > 0 ? 8 : 1);
        for (int k = 0; k < rule.nodes().length; k++) {
            coordinates[next] = beliefs[next].mean() + beliefs[next].sd() * rule.nodes()[k];
            addWeights(beliefs, coordinates, next + 1, share * rule.weights()[k], mean);
        }
    }

    /** The weight of each sum, then −½ log of the determinant of the errors' correlation matrix. */
    private double[] weights(double[] coordinates) {
        double[] weights = new double[sums.size() + 1];
        double precision = 1;
        for (int depth = 0, k = 0; depth < counts.length; depth++) {
            precision *= depth == 0 ? 1 : Math.pow(Math.cosh(coordinates[depth - 1]), 2);
            weights[sums.size()] += 0.5 * counts[depth] * Math.log(precision);
            double[] phi = coefficients(coordinates, depth);
            for (; k < sums.size() && sums.get(k).depth() == depth; k++) {
                Lagged sum = sums.get(k);
                weights[k] = (sum.lag() == sum.otherLag() ? 1 : 2)
                        * precision
                        * filter(phi, sum.lag())
                        * filter(phi, sum.otherLag());
            }
        }
        return weights;
    }

    private static double filter(double[] phi, int lag) {
        return lag == 0 ? 1 : -phi[lag - 1];
    }
}
