package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.belief.DiscreteNode;
import org.missive.models.internal.belief.Tally;
import org.missive.models.internal.term.Columns;

/**
 * A statement's rows as one fragment. A row that reads discrete unknowns is a mixture: each of its cases sends its
 * messages weighted by its probability, and the discrete entries are sent each case's mean log factor.
 *
 * @param floored whether every case keeps some weight, as those that read a variable in a branch must
 */
record Rows(List<Rows.Part> parts, @Nullable Gate gate, boolean floored) implements Fragment {
    /** A term of the log density of a piece. */
    record Part(Moment logFactor, int count, int[] cases) {}

    @Override
    public List<Edge<?>> edges() {
        Stream<Node<?, ?>> continuous = parts.stream().flatMap(part -> part.logFactor().nodes().stream());
        return MessageTarget.edges(
                gate == null ? continuous : Stream.concat(continuous, gate.nodes().stream()), this::send);
    }

    private void send(State state, MessageTarget recipient) {
        if (gate != null && recipient.node() instanceof DiscreteNode discreteNode) {
            double[] logs = new double[gate.cases()];
            parts.forEach(
                    part -> Columns.scatter(logs, part.cases(), part.logFactor().means(state), part.count()));
            gate.send(state, logs, discreteNode, (Tally) recipient.inbox());
            return;
        }
        double[] weights = gate == null ? Columns.of(1) : gate.weights(state);
        if (floored) {
            weights = Arrays.stream(weights)
                    .map(weight -> Math.max(weight, Branches.LEAST_WEIGHT))
                    .toArray();
        }
        for (Part part : parts) {
            if (part.logFactor().nodes().contains(recipient.node())) {
                part.logFactor().send(state, gate == null ? weights : Columns.gather(weights, part.cases()), recipient);
            }
        }
    }

    @Override
    public double expectedLogFactor(State state) {
        double[] weights = gate == null ? Columns.of(1) : gate.weights(state);
        double sum = 0;
        for (Part part : parts) {
            double[] own = gate == null ? weights : Columns.gather(weights, part.cases());
            sum += Columns.total(Columns.times(own, part.logFactor().means(state)), part.count());
        }
        return sum;
    }
}
