package org.missive.models.internal.factor;

import java.util.Set;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.belief.Tallied;
import org.missive.models.internal.belief.Tally;
import org.missive.models.internal.term.Columns;

/** One of a node's own statistics. */
record NodeStatistic(Tallied<?> node, int[] places, int cases) implements Moment {
    @Override
    public double[] means(State state) {
        return Columns.gather(state.get(node).means(), places);
    }

    @Override
    public void send(State state, double[] weights, MessageTarget recipient) {
        Tally inbox = recipient.of(node);
        if (inbox != null) {
            Columns.scatter(inbox.coefficients(), places, weights, cases);
        }
    }

    @Override
    public Set<Node<?, ?>> nodes() {
        return Set.of(node);
    }
}
