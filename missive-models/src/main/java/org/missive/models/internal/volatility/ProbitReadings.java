package org.missive.models.internal.volatility;

import java.util.List;
import org.missive.core.internal.chain.ChainBelief;
import org.missive.core.internal.chain.ChainNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;

/** Binary observations, each 1 with probability Φ(xₜ), by expectation propagation. A missing one is NaN. */
public record ProbitReadings(ChainNode<?, ?> chain, Supplied<double[]> observations) implements SiteFragment<Sites> {
    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(chain, (state, inbox) -> state.get(this).send(inbox, first())));
    }

    @Override
    public Sites initial() {
        return Sites.flat(observations.initial().length);
    }

    @Override
    public Sites refresh(State state) {
        Sites sites = initial();
        match(state, sites);
        return sites;
    }

    @Override
    public double expectedLogFactor(State state) {
        return match(state, initial());
    }

    @Override
    public Sites between(Sites from, Sites to, double share) {
        return from.towards(to, share);
    }

    @Override
    public boolean bounded() {
        return false;
    }

    private int first() {
        return chain.size() - observations.initial().length;
    }

    /** Fills in fresh sites, and returns the share of the evidence under the old ones. */
    private double match(State state, Sites fresh) {
        ChainBelief belief = state.get(chain);
        double[] labels = state.get(observations);
        Sites old = state.get(this);
        double sum = 0;
        for (int t = 0; t < labels.length; t++) {
            if (!Double.isNaN(labels[t])) {
                NormalMoments marginal = NormalMoments.of(belief, first() + t);
                NormalMoments cavity = old.cavity(t, marginal);
                ProbitMatch match = ProbitMatch.of(labels[t], cavity.mean(), cavity.variance());
                fresh.divide(t, new NormalMoments(match.mean(), match.variance()), cavity, 0);
                sum += match.logNormalizer() + marginal.divergenceFrom(cavity);
            }
        }
        return sum;
    }
}
