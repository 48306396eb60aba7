package org.missive.core.internal.variance;

import java.util.List;
import org.missive.core.internal.fragment.GaussianPenalty;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;

/** A {@link GaussianPenalty} with a lone variance under expectation propagation: a site for each coefficient. */
public final class EffectSites extends VarianceSites {
    private static final NormalTilt.Sample ZERO = new NormalTilt.Sample(1, 1, 0, 0);

    private final CoefficientNode coefficients;
    private final int[] indices;

    public EffectSites(GaussianPenalty penalty) {
        super(penalty.covariance());
        coefficients = penalty.coefficients();
        indices = penalty.starts();
    }

    @Override
    public Sites meanField(State state) {
        Gaussian belief = state.get(coefficients);
        double[] each = new double[NormalTilt.WIDTH * indices.length];
        for (int k = 0; k < indices.length; k++) {
            NormalTilt.meanField(
                    ZERO,
                    belief.mean()[indices[k]],
                    belief.covariance(indices[k], indices[k]),
                    state.get(variance()).meanInverse(0, 0),
                    each,
                    NormalTilt.WIDTH * k);
        }
        return Sites.of(each, null, 0);
    }

    @Override
    Sites match(State state, VarianceGrid grid, double[] each) {
        Gaussian belief = state.get(coefficients);
        NormalTilt tilt = new NormalTilt(grid);
        double value = 0;
        for (int k = 0; k < indices.length; k++) {
            value += tilt.match(
                    ZERO,
                    belief.mean()[indices[k]],
                    belief.covariance(indices[k], indices[k]),
                    each,
                    NormalTilt.WIDTH * k);
        }
        return Sites.of(each, null, value);
    }

    @Override
    List<Edge<?>> coefficientEdges() {
        return List.of(new Edge<>(coefficients, (state, inbox) -> {
            double[] each = state.get(this).each();
            for (int k = 0; k < indices.length; k++) {
                inbox.addPrecision(indices[k], indices[k], each[NormalTilt.WIDTH * k]);
                inbox.addShift(indices[k], each[NormalTilt.WIDTH * k + 1]);
            }
        }));
    }

    @Override
    double coefficientTerms(State state, Sites sites) {
        Gaussian belief = state.get(coefficients);
        double sum = 0;
        for (int k = 0, at = 0; k < indices.length; k++, at += NormalTilt.WIDTH) {
            double mean = belief.mean()[indices[k]];
            sum += sites.each()[at + 1] * mean
                    - 0.5 * sites.each()[at] * (mean * mean + belief.covariance(indices[k], indices[k]));
        }
        return sum;
    }
}
