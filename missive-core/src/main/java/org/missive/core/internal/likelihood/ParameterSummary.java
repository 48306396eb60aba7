package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.ScalarNode;

/**
 * Rows that are gone, standing as their messages to a family's parameters: log f = Σⱼ (sⱼtⱼ − ½ pⱼtⱼ²) in the parameters'
 * coordinates t.
 *
 * @param messages the shift s and the precision p for each parameter
 */
public record ParameterSummary(List<ScalarNode> parameters, double[] messages) implements Fragment {
    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>();
        for (ScalarNode parameter : parameters) {
            int at = 2 * edges.size();
            edges.add(new Edge<>(parameter, (state, inbox) -> inbox.addQuadratic(messages[at], messages[at + 1])));
        }
        return edges;
    }

    @Override
    public double expectedLogFactor(State state) {
        return new ParameterProbes(parameters, state, ParameterProbes.Placing.AT_MEANS).expectation(messages);
    }
}
