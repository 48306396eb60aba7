package org.missive.core.internal.prior;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.Range;
import org.missive.core.internal.node.ScalarNode;

/**
 * Any prior p on a positive parameter x = g(t), as a density of the coordinate t:
 *
 * <pre>log f = log p(g(t)) + log g′(t)</pre>
 *
 * The message is the factor itself.
 */
public record ScalarPrior(ScalarNode parameter, DoubleUnaryOperator logDensity) implements Fragment {
    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(parameter, (state, inbox) -> inbox.add(this::ofCoordinate)));
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(parameter).average(this::ofCoordinate);
    }

    private double ofCoordinate(double coordinate) {
        Range range = parameter.range();
        return logDensity.applyAsDouble(range.value(coordinate)) + range.logJacobian(coordinate);
    }
}
