package org.missive.core.internal.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;

/**
 * Overlapping penalties that are diagonal together, as a tensor product's are: uⱼ ~ N(0, 1/Σₖ aⱼₖ/σₖ²).
 *
 * <pre>log f = ½ Σⱼ [log Σₖ aⱼₖ/σₖ² − log 2π − uⱼ² Σₖ aⱼₖ/σₖ²]</pre>
 *
 * Jensen's inequality bounds the first term by its value at each exp E log σₖ², and is exact at point masses. The message
 * to σₖ² then has scatter Σⱼ aⱼₖ E uⱼ² and, as its count, the sum of its shares of each precision.
 *
 * @param weights for each coefficient, aⱼₖ for each variance
 */
public record SummedPenalty(
        CoefficientNode coefficients, int[] indices, List<double[]> weights, List<CovarianceNode> variances)
        implements CoefficientPenalty {

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(coefficients, (state, inbox) -> {
            double[] precisions = meanPrecisions(state);
            for (int j = 0; j < indices.length; j++) {
                inbox.addPrecision(indices[j], indices[j], Vectors.dot(weights.get(j), precisions));
            }
        }));
        IntStream.range(0, variances.size())
                .forEach(k -> edges.add(new Edge<>(variances.get(k), (state, inbox) -> toVariance(k, state, inbox))));
        return edges;
    }

    private void toVariance(int k, State state, CovarianceNode.Inbox inbox) {
        double[] typical = typicalPrecisions(state);
        Gaussian belief = state.get(coefficients);
        for (int j = 0; j < indices.length; j++) {
            double[] own = weights.get(j);
            inbox.add(own[k] * typical[k] / Vectors.dot(own, typical), own[k] * belief.meanSquare(indices[j]));
        }
    }

    @Override
    public double expectedLogFactor(State state) {
        double[] typical = typicalPrecisions(state);
        double[] precisions = meanPrecisions(state);
        Gaussian belief = state.get(coefficients);
        double sum = 0;
        for (int j = 0; j < indices.length; j++) {
            sum += Math.log(Vectors.dot(weights.get(j), typical))
                    - Normal.LOG_TWO_PI
                    - Vectors.dot(weights.get(j), precisions) * belief.meanSquare(indices[j]);
        }
        return 0.5 * sum;
    }

    @Override
    public double effectiveDegrees(State state) {
        double[] precisions = meanPrecisions(state);
        Gaussian belief = state.get(coefficients);
        return IntStream.range(0, indices.length)
                .mapToDouble(
                        j -> 1 - Vectors.dot(weights.get(j), precisions) * belief.covariance(indices[j], indices[j]))
                .sum();
    }

    private double[] meanPrecisions(State state) {
        return variances.stream()
                .mapToDouble(node -> state.get(node).meanInverse(0, 0))
                .toArray();
    }

    private double[] typicalPrecisions(State state) {
        return variances.stream()
                .mapToDouble(node -> Math.exp(-state.get(node).meanLogDeterminant()))
                .toArray();
    }
}
