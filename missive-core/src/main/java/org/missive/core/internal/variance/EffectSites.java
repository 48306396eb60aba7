package org.missive.core.internal.variance;

import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.SummedPenalty;

/**
 * A {@link SummedPenalty}, or a {@link GaussianPenalty} with a lone variance, under expectation propagation: a {@link
 * NormalTilt} for each coefficient.
 */
final class EffectSites extends VarianceSites {
    private static final NormalTilt.Sample ZERO = new NormalTilt.Sample(1, 1, 0, 0);

    /** About how many points the product of several variances' grids may have, and the most along one of them. */
    private static final int PRODUCT_POINTS = 2000;

    private static final int AXIS_POINTS = 24; // the most along one variance, ample for its moments

    private final CoefficientNode coefficients;
    private final int[] indices;
    private final List<double[]> weights;

    EffectSites(SummedPenalty penalty) {
        super(penalty.variances(), 2);
        coefficients = penalty.coefficients();
        indices = penalty.indices();
        weights = penalty.weights();
    }

    EffectSites(GaussianPenalty penalty) {
        this(new SummedPenalty(
                penalty.coefficients(),
                penalty.starts(),
                Collections.nCopies(penalty.starts().length, new double[] {1}),
                List.of(penalty.covariance())));
    }

    @Override
    Sites meanField(State state) {
        double[] precisions = variances.stream()
                .mapToDouble(node -> state.get(node).meanInverse(0, 0))
                .toArray();
        double[] each = new double[width * indices.length];
        for (int j = 0, at = 0; j < indices.length; j++, at += width) {
            each[at] = Vectors.dot(weights.get(j), precisions);
            for (int k = 0; k < precisions.length; k++) {
                each[at + lead + 2 * k] = weights.get(j)[k] * precisions[k] / each[at];
                each[at + lead + 2 * k + 1] =
                        weights.get(j)[k] * state.get(coefficients).meanSquare(indices[j]);
            }
        }
        return sites(each, null, 0);
    }

    @Override
    Sites match(State state, double[] each) {
        Gaussian belief = state.get(coefficients);
        IntFunction<NormalTilt> tilts = tilts(state);
        double value = 0;
        for (int j = 0; j < indices.length; j++) {
            value += tilts.apply(j)
                    .match(ZERO, belief.mean()[indices[j]], belief.covariance(indices[j], indices[j]), each, width * j);
        }
        return sites(each, null, value);
    }

    private IntFunction<NormalTilt> tilts(State state) {
        if (variances.size() == 1 && weights.stream().allMatch(weight -> weight[0] == 1)) {
            NormalTilt shared = new NormalTilt(VarianceGrid.of(state.get(variances.get(0))));
            return j -> shared;
        }
        int points = (int) Math.max(4, Math.min(Math.pow(PRODUCT_POINTS, 1.0 / variances.size()), AXIS_POINTS));
        List<VarianceGrid> axes = variances.stream()
                .map(node -> VarianceGrid.coarse(state.get(node), points))
                .toList();
        return j -> new NormalTilt(SummedVariances.of(axes, weights.get(j)));
    }

    @Override
    List<Edge<?>> coefficientEdges() {
        return List.of(new Edge<>(coefficients, (state, inbox) -> {
            double[] each = state.get(this).each();
            for (int j = 0; j < indices.length; j++) {
                inbox.addPrecision(indices[j], indices[j], each[width * j]);
                inbox.addShift(indices[j], each[width * j + 1]);
            }
        }));
    }

    @Override
    double coefficientTerms(State state, Sites sites) {
        Gaussian belief = state.get(coefficients);
        double sum = 0;
        for (int j = 0, at = 0; j < indices.length; j++, at += width) {
            sum += sites.each()[at + 1] * belief.mean()[indices[j]]
                    - 0.5 * sites.each()[at] * belief.meanSquare(indices[j]);
        }
        return sum;
    }
}
