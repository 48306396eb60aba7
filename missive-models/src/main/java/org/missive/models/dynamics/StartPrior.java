package org.missive.models.dynamics;

import java.util.List;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.ScalarBelief;

/** The first entries of a chain are independent and normal: log f = Σ log N(xᵢ | mean, sd²). */
record StartPrior(BandedNode chain, int entries, ScalarBelief prior) implements Fragment {
    @Override
    public List<Edge<?>> edges() {
        double precision = 1 / (prior.sd() * prior.sd());
        return List.of(new Edge<>(chain, (state, inbox) -> {
            for (int i = 0; i < entries; i++) {
                inbox.addSite(i, precision * prior.mean(), precision);
            }
        }));
    }

    @Override
    public double expectedLogFactor(State state) {
        BandedGaussian belief = state.get(chain);
        double variance = prior.sd() * prior.sd();
        double sum = 0;
        for (int i = 0; i < entries; i++) {
            double gap = belief.mean(i) - prior.mean();
            sum -= 0.5 * (Normal.LOG_TWO_PI + Math.log(variance) + (gap * gap + belief.variance(i)) / variance);
        }
        return sum;
    }
}
