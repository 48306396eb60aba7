package org.missive.models.dynamics;

import java.util.List;
import java.util.function.Function;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;

/** The errors yₜ − xₜ of the observations, of which a missing one is NaN. */
record Readings(BandedNode chain, double[] values) implements Residuals {
    @Override
    public double[] squares(State state) {
        BandedGaussian belief = state.get(chain);
        int first = chain.size() - values.length;
        double[] squares = new double[values.length];
        for (int t = 0; t < values.length; t++) {
            double error = values[t] - belief.mean(first + t);
            squares[t] = error * error + belief.variance(first + t);
        }
        return squares;
    }

    @Override
    public List<Edge<?>> edges(Function<State, double[]> precisions) {
        return List.of(new Edge<>(chain, (state, inbox) -> {
            double[] precision = precisions.apply(state);
            for (int t = 0; t < values.length; t++) {
                if (!Double.isNaN(values[t])) {
                    inbox.addSite(chain.size() - values.length + t, precision[t] * values[t], precision[t]);
                }
            }
        }));
    }
}
