package org.missive.models.internal.volatility;

import java.util.List;
import java.util.function.Function;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.models.dynamics.VolatilityRule;

/** A coupling or a log variance, with its normal prior. A prior with no spread makes it known. */
public final class Parameter implements Node<Parameter.Inbox, ScalarBelief>, Fragment {
    private static final double STARTING_SD = 0.1; // small, so that the first sweep trusts the start

    private final Supplied<Volatility> priors;
    private final Function<Volatility, ScalarBelief> own;

    /** The prior, and the rest of the messages. */
    public static final class Inbox {
        final VarianceMessage message = new VarianceMessage();
        private ScalarBelief prior;

        private Inbox(ScalarBelief prior) {
            this.prior = prior;
        }

        /** The gradient of the bound in the parameter's mean, without the prior's share. */
        public double shift() {
            message.expand(message.mean, message.variance);
            return message.slope;
        }
    }

    /** The parameter that a function picks from a variance's priors. */
    Parameter(Supplied<Volatility> priors, Function<Volatility, ScalarBelief> own) {
        this.priors = priors;
        this.own = own;
    }

    /** The prior before any data. */
    public ScalarBelief prior() {
        return own.apply(priors.initial());
    }

    public boolean known() {
        return prior().sd() == 0;
    }

    /** A narrow belief to start from, no further than three standard deviations from the prior's mean. */
    public ScalarBelief near(double value) {
        ScalarBelief prior = prior();
        double reach = 3 * prior.sd();
        return new ScalarBelief(
                Math.max(prior.mean() - reach, Math.min(value, prior.mean() + reach)),
                Math.min(prior.sd(), STARTING_SD));
    }

    /** The prior that a state holds. */
    ScalarBelief prior(State state) {
        return own.apply(state.get(priors));
    }

    @Override
    public ScalarBelief initial() {
        return near(prior().mean());
    }

    @Override
    public Inbox emptyInbox() {
        return new Inbox(prior());
    }

    @Override
    public ScalarBelief belief(Inbox inbox) {
        inbox.message.match(VolatilityRule.VARIATIONAL, inbox.prior.mean(), inbox.prior.sd() * inbox.prior.sd());
        return new ScalarBelief(inbox.message.mean, Math.sqrt(inbox.message.variance));
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(this, (state, inbox) -> {
            ScalarBelief belief = state.get(this);
            inbox.prior = prior(state);
            inbox.message.mean = belief.mean();
            inbox.message.variance = belief.sd() * belief.sd();
        }));
    }

    @Override
    public double expectedLogFactor(State state) {
        ScalarBelief belief = state.get(this);
        return StartPrior.meanLogDensity(prior(state), belief.mean(), belief.sd() * belief.sd());
    }
}
