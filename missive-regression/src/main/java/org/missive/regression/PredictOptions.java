package org.missive.regression;

import java.util.Objects;
import org.missive.regression.internal.model.Scope;
import org.missive.regression.internal.posterior.Target;

/** What to predict. Options are immutable: each method returns a changed copy. */
public final class PredictOptions {
    private static final PredictOptions DEFAULTS =
            new PredictOptions(new Target(/* link= */ false, Scope.GROUPS, /* observation= */ false, 0.95, null));

    private final Target target;

    private PredictOptions(Target target) {
        this.target = target;
    }

    /** Returns the options for the mean of the response, group effects included, with a 95% interval. */
    public static PredictOptions defaults() {
        return DEFAULTS;
    }

    /** Predicts the linear predictor rather than the mean of the response. */
    public PredictOptions onLinkScale() {
        return new PredictOptions(
                new Target(/* link= */ true, target.scope(), target.observation(), target.level(), target.response()));
    }

    /** Leaves the group effects out. The grouping columns are then not needed. */
    public PredictOptions forPopulation() {
        return new PredictOptions(
                new Target(target.link(), Scope.POPULATION, target.observation(), target.level(), target.response()));
    }

    /** Describes a new observation, noise included, rather than its mean. */
    public PredictOptions forObservation() {
        return new PredictOptions(
                new Target(target.link(), target.scope(), /* observation= */ true, target.level(), target.response()));
    }

    /** Sets the probability that the interval holds. */
    public PredictOptions withLevel(double level) {
        return new PredictOptions(
                new Target(target.link(), target.scope(), target.observation(), level, target.response()));
    }

    /** Chooses one of {@link Fit#responses()}, such as {@code "sigma"} for a modelled noise level. The default is the first. */
    public PredictOptions forResponse(String name) {
        return new PredictOptions(new Target(
                target.link(), target.scope(), target.observation(), target.level(), Objects.requireNonNull(name)));
    }

    Target target() {
        return target;
    }
}
