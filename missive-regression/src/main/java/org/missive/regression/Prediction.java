package org.missive.regression;

import java.util.Optional;

/** The posterior prediction for one row. All four numbers are NaN if the row lacks a value that the model needs. */
public interface Prediction {
    /** Returns the posterior mean. */
    double mean();

    /** Returns the posterior standard deviation. */
    double sd();

    /** Returns the lower end of the central interval. */
    double lower();

    /** Returns the upper end of the central interval. */
    double upper();

    /** Returns whether a numeric predictor lies beyond the training data. A smooth goes on as a line there. */
    boolean extrapolated();

    /** Returns whether the row belongs to a group that the training data did not have. */
    boolean newGroup();

    /** Returns the class that a classifier chooses; empty for any other model, or if the row lacks a value. */
    default Optional<String> predictedClass() {
        return Optional.empty();
    }
}
