package org.missive.models.dynamics;

import java.util.List;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;

/** Binary observations, each 1 with probability Φ(xₜ), by expectation propagation. A missing one is NaN. */
record ProbitReadings(BandedNode chain, double[] labels) implements SiteFragment<Sites> {
    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(chain, (state, inbox) -> state.get(this).send(inbox, chain.size() - labels.length)));
    }

    @Override
    public Sites initial() {
        return Sites.flat(labels.length);
    }

    @Override
    public Sites refresh(State state) {
        Sites sites = Sites.flat(labels.length);
        match(state, sites);
        return sites;
    }

    @Override
    public double expectedLogFactor(State state) {
        return match(state, Sites.flat(labels.length));
    }

    @Override
    public Sites between(Sites from, Sites to, double share) {
        return from.towards(to, share);
    }

    @Override
    public boolean bounded() {
        return false;
    }

    /** Fills in fresh sites, and returns the share of the evidence under the old ones. */
    private double match(State state, Sites fresh) {
        BandedGaussian belief = state.get(chain);
        Sites old = state.get(this);
        double sum = 0;
        for (int t = 0; t < labels.length; t++) {
            if (!Double.isNaN(labels[t])) {
                double mean = belief.mean(chain.size() - labels.length + t);
                double variance = belief.variance(chain.size() - labels.length + t);
                double cavityMean = old.cavityMean(t, mean, variance);
                double cavityVariance = old.cavityVariance(t, variance);
                ProbitMatch match = ProbitMatch.of(labels[t], cavityMean, cavityVariance);
                fresh.divide(t, match.mean(), match.variance(), cavityMean, cavityVariance);
                sum += match.logNormalizer() + Control.divergence(mean, variance, cavityMean, cavityVariance);
            }
        }
        return sum;
    }
}
