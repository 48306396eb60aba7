package org.missive.models.internal.volatility;

import java.util.List;
import org.missive.core.internal.chain.ChainBelief;
import org.missive.core.internal.chain.ChainNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;

/** The errors yₜ − xₜ of the observations, of which a missing one is NaN. */
public record Readings(ChainNode<?, ?> chain, Supplied<double[]> observations) implements ResidualSeries {
    @Override
    public double[] squares(State state) {
        ChainBelief belief = state.get(chain);
        double[] values = state.get(observations);
        int first = chain.size() - values.length;
        double[] squares = new double[values.length];
        for (int t = 0; t < values.length; t++) {
            double error = values[t] - belief.mean(first + t);
            squares[t] = error * error + belief.variance(first + t);
        }
        return squares;
    }

    @Override
    public List<Edge<?>> edges(ControlledVariance variance) {
        return List.of(new Edge<>(chain, (state, inbox) -> {
            double[] values = state.get(observations);
            double[] precisions = variance.precisions(state);
            int first = chain.size() - values.length;
            for (int t = 0; t < values.length; t++) {
                if (!Double.isNaN(values[t])) {
                    inbox.addSite(first + t, precisions[t] * values[t], precisions[t]);
                }
            }
        }));
    }
}
