package org.missive.models.planning;

import java.util.List;

/**
 * One run of an agent in an environment.
 *
 * @param decisions the agent's steps, in order
 * @param reward the sum of the rewards
 * @param finished whether the environment ended it, rather than the limit on steps
 */
public record Episode(List<Decision> decisions, double reward, boolean finished) {
    /** Copies the list. */
    public Episode {
        decisions = List.copyOf(decisions);
    }

    /** The actions taken, in order. */
    public List<String> actions() {
        return decisions.stream().map(Decision::action).toList();
    }
}
