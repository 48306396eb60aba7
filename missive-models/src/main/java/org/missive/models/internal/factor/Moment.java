package org.missive.models.internal.factor;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;

/** The mean of an expression under the beliefs, as a column over some cases. */
interface Moment {
    double[] means(State state);

    /** Sends the gradient, in the collecting node's mean statistics, of the weighted sum of the means. */
    void send(State state, double[] weights, MessageTarget recipient);

    /** The nodes that it reads. */
    Set<Node<?, ?>> nodes();

    static Set<Node<?, ?>> nodesOf(Collection<? extends Moment> moments) {
        if (moments.size() == 1) {
            return moments.iterator().next().nodes();
        }
        Set<Node<?, ?>> nodes = new LinkedHashSet<>();
        moments.forEach(moment -> nodes.addAll(moment.nodes()));
        return nodes.size() <= 1 ? Set.copyOf(nodes) : nodes;
    }
}
