package org.missive.regression;

import org.missive.core.BadInputException;
import org.missive.data.Table;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.Scope;
import org.missive.regression.internal.posterior.Sampling;

/** What to draw. Options are immutable: each method returns a changed copy. */
public final class DrawOptions {
    private static final DrawOptions DEFAULTS =
            new DrawOptions(new Sampling(4000, 1, /* groups= */ false, null, Scope.GROUPS, /* missing= */ false));

    private final Sampling sampling;

    private DrawOptions(Sampling sampling) {
        this.sampling = sampling;
    }

    /** Returns the options for 4,000 draws of the parameters, with seed 1. */
    public static DrawOptions defaults() {
        return DEFAULTS;
    }

    /** Sets the number of draws. */
    public DrawOptions withCount(int count) {
        if (count < 1) {
            throw new BadInputException("count", "it is " + count + "; ask for 1 draw or more");
        }
        return new DrawOptions(new Sampling(
                count, sampling.seed(), sampling.groups(), sampling.at(), sampling.scope(), sampling.missing()));
    }

    /** Sets the seed. */
    public DrawOptions withSeed(long seed) {
        return new DrawOptions(new Sampling(
                sampling.count(), seed, sampling.groups(), sampling.at(), sampling.scope(), sampling.missing()));
    }

    /** Adds each group's effects, with names such as {@code Days|Subject[308]}. */
    public DrawOptions withGroups() {
        return new DrawOptions(new Sampling(
                sampling.count(),
                sampling.seed(),
                /* groups= */ true,
                sampling.at(),
                sampling.scope(),
                sampling.missing()));
    }

    /** Adds the linear predictor at each row of a table, as {@code eta[1]}, {@code eta[2]} and so on. */
    public DrawOptions at(Table rows) {
        return new DrawOptions(new Sampling(
                sampling.count(),
                sampling.seed(),
                sampling.groups(),
                Frame.of(rows),
                sampling.scope(),
                sampling.missing()));
    }

    /** Leaves the group effects out of the linear predictors. */
    public DrawOptions forPopulation() {
        return new DrawOptions(new Sampling(
                sampling.count(),
                sampling.seed(),
                sampling.groups(),
                sampling.at(),
                Scope.POPULATION,
                sampling.missing()));
    }

    /** Adds the values that {@code mi()} inferred, such as {@code x[12]}, each drawn by itself from its own posterior. */
    public DrawOptions withMissingValues() {
        return new DrawOptions(new Sampling(
                sampling.count(),
                sampling.seed(),
                sampling.groups(),
                sampling.at(),
                sampling.scope(),
                /* missing= */ true));
    }

    Sampling sampling() {
        return sampling;
    }
}
