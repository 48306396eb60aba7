package org.missive.models.planning;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The sum-product messages between an observation and one of its states, each scaled to sum to 1. Their product is
 * proportional to the belief about the state, also when the step has loops.
 *
 * @param observation the observation's name
 * @param state the state's name
 * @param toState for each value of the state, how likely it makes what was seen, given the other observations; 0 where
 *     those leave that undefined
 * @param toObservation the belief about the state without this observation
 */
public record Message(
        String observation, String state, Map<String, Double> toState, Map<String, Double> toObservation) {
    /** Copies the distributions, keeping their order. */
    public Message {
        toState = Collections.unmodifiableMap(new LinkedHashMap<>(toState));
        toObservation = Collections.unmodifiableMap(new LinkedHashMap<>(toObservation));
    }
}
