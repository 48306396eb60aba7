package org.missive.models.internal.factor;

import java.util.Set;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.term.Columns;

/** A Gaussian entry. */
record FieldMean(Field node, int[] places, int cases) implements Moment {
    @Override
    public double[] means(State state) {
        return Columns.gather(state.get(node).means(), places);
    }

    @Override
    public void send(State state, double[] weights, MessageTarget recipient) {
        Field.Quadratics inbox = recipient.of(node);
        if (inbox != null) {
            Columns.scatter(inbox.linear(), places, weights, cases);
        }
    }

    @Override
    public Set<Node<?, ?>> nodes() {
        return Set.of(node);
    }
}
