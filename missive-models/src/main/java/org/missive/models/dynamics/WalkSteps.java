package org.missive.models.dynamics;

import java.util.List;
import java.util.function.Function;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;

/** The steps xₜ − xₜ₋₁ of a random walk. */
record WalkSteps(BandedNode chain) implements Residuals {
    @Override
    public double[] squares(State state) {
        BandedGaussian belief = state.get(chain);
        double[] squares = new double[chain.size() - 1];
        for (int t = 0; t < squares.length; t++) {
            double step = belief.mean(t + 1) - belief.mean(t);
            squares[t] = step * step
                    + Math.max(0, belief.variance(t) + belief.variance(t + 1) - 2 * belief.covariance(t, t + 1));
        }
        return squares;
    }

    @Override
    public List<Edge<?>> edges(Function<State, double[]> precisions) {
        return List.of(new Edge<>(chain, (state, inbox) -> {
            double[] precision = precisions.apply(state);
            for (int t = 0; t < precision.length; t++) {
                inbox.addSite(t, 0, precision[t]);
                inbox.addSite(t + 1, 0, precision[t]);
                inbox.addPrecision(t, t + 1, -precision[t]);
            }
        }));
    }
}
