package org.missive.core.internal.likelihood;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.node.CoefficientNode;

/**
 * Rows that are gone, standing in the graph as the message they last sent: log f = Q(θ) for a quadratic Q. A saved
 * model is rebuilt from these.
 */
public record RowSummary(CoefficientNode coefficients, QuadraticForm sums) implements LikelihoodFragment {
    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(coefficients, (state, inbox) -> inbox.add(1, sums)));
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(coefficients).expectation(sums);
    }
}
