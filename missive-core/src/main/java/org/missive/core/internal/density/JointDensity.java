package org.missive.core.internal.density;

/** The distribution of one response given several linear predictors, at fixed values of the family's other parameters. */
@FunctionalInterface
public interface JointDensity {
    /** The density in the first predictor, given the values of those after it. */
    Density given(double[] laterPredictors);

    /** A value, offset included, from which a predictor after the first starts in every row. */
    default double start(int predictor) {
        return 0;
    }

    /**
     * Writes the mean of the log density, constants included, over normal predictors, with its derivatives in their
     * means. It ignores the weight, and returns false if there is no closed form.
     */
    default boolean average(JointRow row) {
        return false;
    }
}
