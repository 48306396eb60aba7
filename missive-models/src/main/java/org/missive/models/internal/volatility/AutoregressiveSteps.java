package org.missive.models.internal.volatility;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Memo;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;

/**
 * The innovations xₜ − θᵀuₜ of an autoregression, where uₜ holds the values before xₜ, the oldest first. With
 * w = (−θ, 1) and the window v = (uₜ, xₜ), the mean square is tr(E wwᵀ E vvᵀ). A step of precision g sends the
 * precision g E wwᵀ to its window, and to θ the precision g E uuᵀ and the shift g E ux.
 */
public final class AutoregressiveSteps implements ResidualSeries {
    private final BandedNode chain;
    private final BandedNode coefficients;
    private final int order;
    private final Memo<double[]> squares;

    /** So many steps, after as many values as the order. */
    public AutoregressiveSteps(int steps, int order) {
        this.order = order;
        chain = new BandedNode(steps + order, order);
        coefficients = new BandedNode(order, order - 1);
        squares = new Memo<>(Stream.of(chain, coefficients));
    }

    /** Sends θ its message, given the sum of g E vvᵀ over the steps. */
    public static void toCoefficients(double[] moment, BandedNode.Inbox inbox) {
        int width = Matrices.order(moment);
        for (int i = 0; i < width - 1; i++) {
            inbox.addShift(i, moment[(i + 1) * width - 1]);
            for (int j = i; j < width - 1; j++) {
                inbox.addPrecision(i, j, moment[i * width + j]);
            }
        }
    }

    public BandedNode chain() {
        return chain;
    }

    public BandedNode coefficients() {
        return coefficients;
    }

    @Override
    public double[] squares(State state) {
        BandedGaussian belief = state.get(chain);
        return squares.get(state, () -> {
            double[] weights = weights(state);
            double[] moment = new double[weights.length];
            double[] found = new double[chain.size() - order];
            for (int t = 0; t < found.length; t++) {
                Arrays.fill(moment, 0);
                belief.addSecondMoment(t, 1, moment);
                found[t] = Math.max(0, Vectors.dot(weights, moment));
            }
            return found;
        });
    }

    @Override
    public List<Edge<?>> edges(ControlledVariance variance) {
        return List.of(
                new Edge<>(chain, (state, inbox) -> {
                    double[] weights = weights(state);
                    double[] precision = variance.precisions(state);
                    for (int t = 0; t < precision.length; t++) {
                        inbox.addBlock(t, precision[t], weights);
                    }
                }),
                new Edge<>(coefficients, (state, inbox) -> {
                    BandedGaussian belief = state.get(chain);
                    double[] precision = variance.precisions(state);
                    double[] moment = new double[(order + 1) * (order + 1)];
                    for (int t = 0; t < precision.length; t++) {
                        belief.addSecondMoment(t, precision[t], moment);
                    }
                    toCoefficients(moment, inbox);
                }));
    }

    private double[] weights(State state) {
        BandedGaussian belief = state.get(coefficients);
        int width = order + 1;
        double[] weights = new double[width * width];
        for (int i = 0; i < order; i++) {
            for (int j = i; j < order; j++) {
                weights[i * width + j] = belief.mean(i) * belief.mean(j) + belief.covariance(i, j);
            }
            weights[i * width + order] = -belief.mean(i);
        }
        weights[weights.length - 1] = 1;
        Matrices.mirror(weights, width);
        return weights;
    }
}
