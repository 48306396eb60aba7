package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.prior.ScalarPrior;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.SparseRows;

/**
 * Errors eₜ of unit variance that are a stationary autoregression within each series, with partial autocorrelations
 * ρₖ = tanh(tₖ). A row with k predecessors, at most the order, has
 *
 * <pre>eₜ | past ~ N(Σⱼ φₖⱼ eₜ₋ⱼ, Πⱼ≤ₖ (1 − ρⱼ²))</pre>
 *
 * with φₖ from the Durbin-Levinson recursion, so the density is exact from each series' first row on. Its logarithm is a
 * weighted sum of the few sums −½ Σ eₜ₋ₐeₜ₋ᵦ for each k, and only the weights depend on ρ.
 */
public final class Autoregression {
    private final List<ScalarNode> correlations;
    private final List<Lagged> lags = new ArrayList<>();
    private final int[] counts;

    /** The pairs of rows that lie two given lags behind the rows with so many predecessors. */
    record Lagged(int depth, int lag, int otherLag, int[] rows, int[] others) {

        /** −½ Σ √(wₐwᵦ) (yₐ − cₐᵀθ)(yᵦ − cᵦᵀθ), with a further factor for each pair. */
        QuadraticForm products(Design design, Responses responses, IntToDoubleFunction factors) {
            BlockMatrix precision = BlockMatrix.zero(design.pattern());
            double[] shift = new double[design.pattern().columns()];
            double constant = 0;
            for (int pair = 0; pair < rows.length; pair++) {
                int one = rows[pair];
                int other = others[pair];
                SparseVector left = SparseRows.row(design, one);
                SparseVector right = one == other ? left : SparseRows.row(design, other);
                double weight =
                        factors.applyAsDouble(pair) * Math.sqrt(responses.weight(one) * responses.weight(other));
                double leftValue = responses.values()[one] - responses.offset(one);
                double rightValue = responses.values()[other] - responses.offset(other);
                SparseRows.addOuter(precision, weight, left, right);
                left.addTo(shift, 0, 0.5 * weight * rightValue);
                right.addTo(shift, 0, 0.5 * weight * leftValue);
                constant -= 0.5 * weight * leftValue * rightValue;
            }
            return new QuadraticForm(precision, shift, constant);
        }
    }

    /**
     * Pairs the rows.
     *
     * @param previous each row's predecessor in its series, or -1; both must lie in the same eliminated blocks
     */
    public Autoregression(List<ScalarNode> correlations, int[] previous) {
        this.correlations = List.copyOf(correlations);
        int[] depths = new int[previous.length];
        for (int row = 0; row < depths.length; row++) {
            for (int at = previous[row]; at >= 0 && depths[row] < correlations.size(); at = previous[at]) {
                depths[row]++;
            }
        }
        counts = new int[correlations.size() + 1];
        for (int depth = 0; depth < counts.length; depth++) {
            int wanted = depth;
            int[][] behind = new int[depth + 1][];
            behind[0] = IntStream.range(0, depths.length)
                    .filter(row -> depths[row] == wanted)
                    .toArray();
            counts[depth] = behind[0].length;
            for (int lag = 1; lag <= depth; lag++) {
                behind[lag] =
                        Arrays.stream(behind[lag - 1]).map(row -> previous[row]).toArray();
            }
            for (int lag = 0; lag <= depth; lag++) {
                for (int other = lag; other <= depth; other++) {
                    lags.add(new Lagged(depth, lag, other, behind[lag], behind[other]));
                }
            }
        }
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

    List<Lagged> lags() {
        return lags;
    }

    /** The mean weight of each sum under the correlations' beliefs. */
    double[] weights(State state) {
        return Arrays.copyOf(meanWeights(beliefs(state)), lags.size());
    }

    /** The mean log density of the errors, without its 2π, given the mean of each sum. */
    double expectedLog(State state, double[] sums) {
        return expectedLog(beliefs(state), sums);
    }

    /** The edges to the correlations, given the means of the sums at a state. */
    List<Edge<?>> edges(Function<State, double[]> means) {
        return IntStream.range(0, correlations.size())
                .<Edge<?>>mapToObj(moved -> new Edge<>(correlations.get(moved), (state, inbox) -> {
                    double[] sums = means.apply(state);
                    ScalarBelief[] beliefs = beliefs(state);
                    inbox.add(coordinate -> {
                        beliefs[moved] = new ScalarBelief(coordinate, 0);
                        return expectedLog(beliefs, sums);
                    });
                }))
                .toList();
    }

    private double expectedLog(ScalarBelief[] beliefs, double[] sums) {
        double[] weights = meanWeights(beliefs);
        return Vectors.dot(sums, weights) + weights[sums.length];
    }

    private ScalarBelief[] beliefs(State state) {
        return correlations.stream().map(state::get).toArray(ScalarBelief[]::new);
    }

    private double[] meanWeights(ScalarBelief[] beliefs) {
        double[] mean = new double[lags.size() + 1];
        addWeights(beliefs, new double[beliefs.length], 0, 1, mean);
        return mean;
    }

    private void addWeights(ScalarBelief[] beliefs, double[] coordinates, int next, double share, double[] mean) {
        if (next == beliefs.length) {
            Vectors.addScaled(mean, share, weightsAt(coordinates));
            return;
        }
        GaussHermite rule = GaussHermite.of(beliefs[next].sd() > 0 ? 8 : 1);
        for (int k = 0; k < rule.nodes().length; k++) {
            coordinates[next] = beliefs[next].mean() + beliefs[next].sd() * rule.nodes()[k];
            addWeights(beliefs, coordinates, next + 1, share * rule.weights()[k], mean);
        }
    }

    /** The weight of each sum, then −½ log of the determinant of the errors' correlation matrix. */
    private double[] weightsAt(double[] coordinates) {
        double[] weights = new double[lags.size() + 1];
        double precision = 1;
        for (int depth = 0, k = 0; depth < counts.length; depth++) {
            precision *= depth == 0 ? 1 : Math.pow(Math.cosh(coordinates[depth - 1]), 2);
            weights[lags.size()] += 0.5 * counts[depth] * Math.log(precision);
            double[] phi = coefficients(coordinates, depth);
            for (; k < lags.size() && lags.get(k).depth() == depth; k++) {
                Lagged sum = lags.get(k);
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
