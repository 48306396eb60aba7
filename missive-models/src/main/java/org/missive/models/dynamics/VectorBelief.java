package org.missive.models.dynamics;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.models.internal.statespace.StateBelief;
import org.missive.models.internal.volatility.NormalMoments;

/** The Gaussian belief in the state of a {@link StateSpace} at one step. Instances are immutable. */
public final class VectorBelief {
    private final StateBelief belief;

    VectorBelief(StateBelief belief) {
        this.belief = belief;
    }

    /** Returns the mean. */
    public double[] mean() {
        return belief.mean().toArray();
    }

    /** Returns the covariance. */
    public double[][] covariance() {
        return belief.covariance().getData();
    }

    /** Returns the distribution of one entry, counted from 0. */
    public Marginal entry(int index) {
        Objects.checkIndex(index, belief.mean().getDimension());
        return new NormalMoments(
                        belief.mean().getEntry(index), belief.covariance().getEntry(index, index))
                .marginal();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof VectorBelief that && belief.equals(that.belief);
    }

    @Override
    public int hashCode() {
        return belief.hashCode();
    }
}
