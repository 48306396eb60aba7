package org.missive.models.planning;

import java.util.Map;
import java.util.stream.Collectors;

/** Observations that the model gives probability zero. The agent's beliefs stay as they were, so it can go on. */
public final class ImpossibleObservationException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ImpossibleObservationException(Map<String, String> culprits, Throwable cause) {
        super(
                culprits.entrySet().stream()
                                .map(seen -> seen.getKey() + "=" + seen.getValue())
                                .collect(Collectors.joining(" with "))
                        + " is impossible under the agent's model and beliefs; correct the observation, or give it"
                        + " some probability in the prior, transition or likelihood",
                cause);
    }
}
