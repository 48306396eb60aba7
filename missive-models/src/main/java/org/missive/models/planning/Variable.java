package org.missive.models.planning;

import java.util.List;

/**
 * A state or an observation, as declared.
 *
 * @param name its name
 * @param values the names of its values
 * @param parents for a state, the states one step earlier that it depends on, and last {@link AgentModel#ACTION} if it
 *     depends on that; for an observation, the states of the same step that it depends on
 */
public record Variable(String name, List<String> values, List<String> parents) {
    /** Copies the lists. */
    public Variable {
        values = List.copyOf(values);
        parents = List.copyOf(parents);
    }
}
