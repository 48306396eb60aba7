package org.missive.models.internal.factor;

import java.util.Set;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.term.Columns;

/** A predictor, known by its mean and variance. */
record PredictorMoments(PolynomialProduct square) {
    double[] means(State state) {
        return square.one().means(state);
    }

    double[] variances(State state) {
        return square.covariances(state);
    }

    Set<Node<?, ?>> nodes() {
        return square.nodes();
    }

    /** Sends the Gaussian message that has a given slope at the means, and a given precision. */
    void send(State state, double[] means, double[] slopes, double[] precisions, MessageTarget recipient) {
        square.one().send(state, Columns.plus(slopes, Columns.times(precisions, means)), recipient);
        square.send(state, Columns.times(-0.5, precisions), recipient);
    }
}
