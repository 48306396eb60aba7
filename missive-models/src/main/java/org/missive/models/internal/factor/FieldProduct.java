package org.missive.models.internal.factor;

import java.util.Set;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.term.Columns;

/** The product of two entries of one Gaussian node. */
record FieldProduct(FieldMean one, FieldMean other) implements Moment {
    private int length() {
        return Math.max(one.places().length, other.places().length);
    }

    double[] covariances(State state) {
        Field.Moments belief = state.get(one.node());
        double[] covariances = new double[length()];
        for (int at = 0; at < covariances.length; at++) {
            covariances[at] = belief.covariance(Columns.at(one.places(), at), Columns.at(other.places(), at));
        }
        return covariances;
    }

    @Override
    public double[] means(State state) {
        return Columns.plus(Columns.times(one.means(state), other.means(state)), covariances(state));
    }

    @Override
    public void send(State state, double[] weights, Mail mail) {
        Field.Quadratics inbox = mail.of(one.node());
        int length = length();
        for (int at = 0; inbox != null && at < length; at++) {
            double weight = length == 1 ? Columns.total(weights, one.cases()) : Columns.at(weights, at);
            inbox.addProduct(Columns.at(one.places(), at), Columns.at(other.places(), at), weight);
        }
    }

    @Override
    public Set<Node<?, ?>> nodes() {
        return one.nodes();
    }
}
