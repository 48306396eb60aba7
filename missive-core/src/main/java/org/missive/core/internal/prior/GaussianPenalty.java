package org.missive.core.internal.prior;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceCoordinates;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Scaling;

/**
 * Group effects or penalized spline coefficients: m vectors uᵢ | Σ ~ N(0, Σ), each of d neighbouring coefficients.
 *
 * <pre>log f = −(m/2)(d log 2π + log|Σ|) − ½ tr(Σ⁻¹ Σᵢ uᵢuᵢᵀ)</pre>
 *
 * The message to each uᵢ has precision E Σ⁻¹; that to Σ has count m and scatter Σᵢ E uᵢuᵢᵀ. Wand's penalization
 * fragment is a {@link GaussianPrior} and one of these for each random block.
 *
 * @param starts the first model coefficient of each vector
 */
public record GaussianPenalty(CoefficientNode coefficients, int[] starts, CovarianceNode covariance)
        implements CoefficientPenalty, Scaling {
    @Override
    public List<Edge<?>> edges() {
        return List.of(
                new Edge<>(coefficients, this::toCoefficients),
                new Edge<>(covariance, (state, inbox) -> inbox.add(starts.length, scatter(state))));
    }

    private void toCoefficients(State state, CoefficientNode.Inbox inbox) {
        CovarianceBelief belief = state.get(covariance);
        for (int a = 0; a < covariance.order(); a++) {
            for (int b = a; b < covariance.order(); b++) {
                double precision = belief.meanInverse(a, b);
                for (int start : starts) {
                    inbox.addPrecision(start + a, start + b, precision);
                }
            }
        }
    }

    @Override
    public double expectedLogFactor(State state) {
        CovarianceBelief belief = state.get(covariance);
        return -0.5 * starts.length * (covariance.order() * Normal.LOG_TWO_PI + belief.meanLogDeterminant())
                - 0.5 * belief.meanTrace(scatter(state));
    }

    /** The effective degrees of freedom of these coefficients: their number less tr(E Σ⁻¹ Σᵢ Cov uᵢ). */
    @Override
    public double effectiveDegrees(State state) {
        double[] spread = moments(state.get(coefficients), 0);
        return starts.length * covariance.order() - state.get(covariance).meanTrace(spread);
    }

    @Override
    public List<CovarianceNode> scales() {
        return List.of(covariance);
    }

    @Override
    public double[] addWorkingVariates(State state, CoefficientNode.Shift[] variates) {
        int order = covariance.order();
        double[] mean = state.get(coefficients).mean();
        double[] squares = new double[order * order];
        for (int at = 0; at < squares.length; at++) {
            int a = at / order;
            int b = at % order;
            double sum = 0;
            for (int start : starts) {
                sum += mean[start + a] * mean[start + b];
            }
            squares[at] = sum;
        }
        Cholesky centre = state.get(covariance).centre();
        List<double[]> slopes = CovarianceCoordinates.precisionSlopes(centre);
        double[] own = new double[variates.length * variates.length];
        for (int i = 0; i < variates.length; i++) {
            double[] slope = slopes.get(i);
            for (int at = 0; at < slope.length; at++) {
                int a = at / order;
                int b = at % order;
                for (int start : starts) {
                    variates[i].add(start + a, -slope[at] * mean[start + b]);
                }
            }
            double[] product = Matrices.product(centre.matrix(), Matrices.product(slope, squares));
            for (int j = 0; j < variates.length; j++) {
                own[i * variates.length + j] = Vectors.dot(product, slopes.get(j));
            }
        }
        return own;
    }

    private double[] scatter(State state) {
        return moments(state.get(coefficients), 1);
    }

    private double[] moments(Gaussian belief, double meanWeight) {
        int order = covariance.order();
        double[] mean = belief.mean();
        double[] moments = new double[order * order];
        BlockPattern pattern = coefficients.pattern();
        boolean inPanels = !belief.collapsed() && starts.length > 0 && starts[0] < pattern.rootStart();
        double[] panels = inPanels ? belief.factor().localInverse().panels() : new double[0];
        for (int start : starts) {
            for (int a = 0; a < order; a++) {
                int diagonal = inPanels ? pattern.entry(start + a, start + a) : 0;
                for (int b = a; b < order; b++) {
                    moments[a * order + b] += meanWeight * mean[start + a] * mean[start + b]
                            + (inPanels ? panels[diagonal + b - a] : belief.covariance(start + a, start + b));
                }
            }
        }
        Matrices.mirror(moments, order);
        return moments;
    }
}
