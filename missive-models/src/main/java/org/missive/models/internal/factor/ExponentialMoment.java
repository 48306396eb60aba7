package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.Set;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.term.Columns;

/** The exponential of a Gaussian predictor: E exp η = exp(m + v/2), which is also its own slope and curvature. */
record ExponentialMoment(PredictorMoments exponent) implements Moment {
    @Override
    public double[] means(State state) {
        return Arrays.stream(Columns.plus(exponent.means(state), Columns.times(0.5, exponent.variances(state))))
                .map(Math::exp)
                .toArray();
    }

    @Override
    public void send(State state, double[] weights, MessageTarget recipient) {
        double[] slopes = Columns.times(weights, means(state));
        exponent.send(state, exponent.means(state), slopes, Columns.times(-1, slopes), recipient);
    }

    @Override
    public Set<Node<?, ?>> nodes() {
        return exponent.nodes();
    }
}
