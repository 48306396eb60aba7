package org.missive.core;

/** How a run of an inference method ended. */
public sealed interface Outcome {
    /** Returns the number of sweeps made. */
    int sweeps();

    /** Returns whether the method reached its fixed point. */
    default boolean converged() {
        return this instanceof Converged;
    }

    /** The method reached its fixed point. */
    record Converged(int sweeps) implements Outcome {}

    /** The method stopped short of its fixed point; its last step changed the objective by {@code lastChange}. */
    record NotConverged(int sweeps, double lastChange) implements Outcome {}
}
