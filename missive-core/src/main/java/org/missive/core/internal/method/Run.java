package org.missive.core.internal.method;

import java.util.List;
import org.missive.core.Outcome;
import org.missive.core.internal.graph.State;

/**
 * The end of a run of message passing.
 *
 * @param state the beliefs, and the sites that they came from
 * @param objective the bound, or the approximation that stands in for it
 * @param trace the objective after each step
 */
public record Run(State state, double objective, List<Double> trace, Outcome outcome) {
    public Run {
        trace = List.copyOf(trace);
    }
}
