package org.missive.core.internal.graph;

/**
 * A conjugate stand-in for a factor that is not conjugate, kept in a state and moved towards the one that matches the
 * factor at the current beliefs.
 *
 * @param <S> its parameters
 */
public interface Site<S> extends Slot<S> {
    /** The site that matches the factor at the current beliefs. With it, the factor's term of the bound is exact. */
    S refresh(State state);

    /** The site a given share of the way from one to another. */
    S between(S from, S to, double share);

    /** The site that stands for the factor in a state. */
    default S current(State state) {
        return state.get(this);
    }

    /** Replaces the site in a state by the one that matches its beliefs. */
    default void refreshIn(State state) {
        state.set(this, refresh(state));
    }

    /** Moves the site in a state a share of the way to the one that matches its beliefs. */
    default void moveIn(State state, double share) {
        state.set(this, share < 1 ? between(current(state), refresh(state), share) : refresh(state));
    }
}
