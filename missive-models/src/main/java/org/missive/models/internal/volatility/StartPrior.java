package org.missive.models.internal.volatility;

import java.util.List;
import org.missive.core.internal.chain.ChainBelief;
import org.missive.core.internal.chain.ChainInbox;
import org.missive.core.internal.chain.ChainNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.ScalarBelief;

/** The first entries of a chain are independent and normal: log f = Σ log N(xᵢ | mean, sd²). */
public record StartPrior(ChainNode<?, ?> chain, int entries, Supplied<ScalarBelief> prior) implements Fragment {
    /** The mean of a prior's log density under a belief. */
    static double meanLogDensity(ScalarBelief prior, double mean, double variance) {
        double gap = mean - prior.mean();
        return -0.5 * (Normal.LOG_TWO_PI + (gap * gap + variance) / (prior.sd() * prior.sd())) - Math.log(prior.sd());
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(chain, this::toChain));
    }

    @Override
    public double expectedLogFactor(State state) {
        ChainBelief belief = state.get(chain);
        double sum = 0;
        for (int i = 0; i < entries; i++) {
            sum += meanLogDensity(state.get(prior), belief.mean(i), belief.variance(i));
        }
        return sum;
    }

    private void toChain(State state, ChainInbox inbox) {
        ScalarBelief normal = state.get(prior);
        double precision = 1 / (normal.sd() * normal.sd());
        for (int i = 0; i < entries; i++) {
            inbox.addSite(i, precision * normal.mean(), precision);
        }
    }
}
