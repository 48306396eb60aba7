package org.missive.models.internal.volatility;

import java.util.List;
import org.missive.core.internal.chain.WalkBelief;
import org.missive.core.internal.chain.WalkNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;

/** The steps xₜ − xₜ₋₁ of a random walk. */
public record WalkSteps(WalkNode walk) implements ResidualSeries {
    @Override
    public double[] squares(State state) {
        WalkBelief belief = state.get(walk);
        double[] squares = new double[walk.size() - 1];
        for (int t = 0; t < squares.length; t++) {
            squares[t] = belief.squaredStep(t);
        }
        return squares;
    }

    @Override
    public List<Edge<?>> edges(ControlledVariance variance) {
        return List.of(new Edge<>(walk, (state, inbox) -> {
            double[] precisions = variance.precisions(state);
            for (int t = 0; t < precisions.length; t++) {
                inbox.addStep(t, precisions[t]);
            }
        }));
    }
}
