package org.missive.models.dynamics;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.ScalarBelief;

/** A coupling or a log variance, with its normal prior. A prior with no spread makes it known. */
final class Parameter implements Node<VarianceMessage, ScalarBelief>, Fragment {
    private static final double STARTING_SD = 0.1;
    private final ScalarBelief prior;

    Parameter(ScalarBelief prior) {
        this.prior = prior;
    }

    ScalarBelief prior() {
        return prior;
    }

    boolean known() {
        return prior.sd() == 0;
    }

    /** A tight belief to start from, no further than three standard deviations from the prior's mean. */
    ScalarBelief near(double value) {
        double reach = 3 * prior.sd();
        return new ScalarBelief(
                Math.max(prior.mean() - reach, Math.min(value, prior.mean() + reach)),
                Math.min(prior.sd(), STARTING_SD));
    }

    @Override
    public ScalarBelief initial() {
        return near(prior.mean());
    }

    @Override
    public VarianceMessage emptyInbox() {
        return new VarianceMessage();
    }

    @Override
    public ScalarBelief belief(VarianceMessage inbox) {
        return inbox.posterior(prior);
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(this, (state, inbox) -> {
            inbox.mean = state.get(this).mean();
            inbox.variance = state.get(this).sd() * state.get(this).sd();
        }));
    }

    @Override
    public double expectedLogFactor(State state) {
        return -Control.divergence(state.get(this), prior) - state.get(this).entropy();
    }
}
