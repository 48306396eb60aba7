package org.missive.models.dynamics;

import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.models.internal.tracking.StepSummary;
import org.missive.models.internal.volatility.NormalMoments;

/** The beliefs at one step of a series. Layers count from 1, which is the level. Instances are immutable. */
public final class Step {
    private final StepSummary snapshot;

    Step(StepSummary snapshot) {
        this.snapshot = snapshot;
    }

    /** Returns the series without its noise. For binary data it is on the probit scale. */
    public Marginal level() {
        return layer(1);
    }

    /** Returns the state of a layer. Above the first, that is the moving part of the log variance of the one below. */
    public Marginal layer(int layer) {
        return snapshot.state(layer - 1).marginal();
    }

    /** Returns the standard deviation of a layer's step, which for layer 1 is in the data's units. */
    public Marginal volatility(int layer) {
        return snapshot.logVariance(layer - 1).standardDeviation();
    }

    /** Returns the probability of each of a layer's regimes. */
    public double[] regimes(int layer) {
        return snapshot.shares(layer - 1);
    }

    /** Returns the distribution of a new observation at this step or, for binary data, of the probability of a 1. */
    public Marginal observation() {
        NormalMoments state = snapshot.state(0);
        if (!Double.isNaN(snapshot.noiseVariance())) {
            return new NormalMoments(state.mean(), state.variance() + snapshot.noiseVariance()).marginal();
        }
        Marginal level = level();
        double chance = Normal.cdf(state.mean() / Math.sqrt(1 + state.variance()));
        double sd =
                NormalMixture.of(level.mean(), level.sd()).through(Normal::cdf).sd();
        return new QuantileMarginal(chance, sd, probability -> Normal.cdf(level.quantile(probability)));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Step step && snapshot.equals(step.snapshot);
    }

    @Override
    public int hashCode() {
        return snapshot.hashCode();
    }
}
