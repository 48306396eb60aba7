package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.term.Columns;

/** The product of two entries of one Gaussian node. */
record FieldProduct(FieldMean one, FieldMean other) implements Moment {
    private int length() {
        return Math.max(one.places().length, other.places().length);
    }

    /** Whether it is the square of a few entries that many cases read, so that the work is better done by entry. */
    private boolean repeats(Field.Moments belief) {
        return one.places() == other.places() && length() > 2 * belief.means().length;
    }

    double[] covariances(State state) {
        Field.Moments belief = state.get(one.node());
        if (repeats(belief)) {
            double[] variances = new double[belief.means().length];
            Arrays.setAll(variances, entry -> belief.covariance(entry, entry));
            return Columns.gather(variances, one.places());
        }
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
    public void send(State state, double[] weights, MessageTarget recipient) {
        Field.Quadratics inbox = recipient.of(one.node());
        int length = length();
        if (inbox != null && repeats(state.get(one.node()))) {
            double[] totals = new double[inbox.linear().length];
            Columns.scatter(totals, one.places(), weights, length);
            IntStream.range(0, totals.length).forEach(entry -> inbox.addProduct(entry, entry, totals[entry]));
            return;
        }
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
