package org.missive.models.planning;

import java.util.Map;

/** A world for an agent to act in. Observations go by name, and any of them may be left out at any step. */
public interface Environment {
    /** Starts an episode, and returns its first observations. */
    Map<String, String> reset();

    /** Carries out one of the model's actions. */
    Feedback step(String action);

    /**
     * The world's answer to an action.
     *
     * @param observations what can be seen now
     * @param reward what the action earned. It is only added up: the agent follows its preferences
     * @param done whether the episode is over
     */
    record Feedback(Map<String, String> observations, double reward, boolean done) {
        /** Copies the observations. */
        public Feedback {
            observations = Map.copyOf(observations);
        }
    }
}
