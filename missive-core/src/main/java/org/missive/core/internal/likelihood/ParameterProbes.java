package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.node.ScalarNode;

/**
 * The few values of a family's parameters at which rows are evaluated: the beliefs' means, then each parameter moved
 * down and up. From the rows' totals there come the average over the beliefs and a quadratic message to each.
 */
final class ParameterProbes {
    /** Where the probes are. With only the one at the means, the messages say nothing. */
    enum Placing {
        AROUND_MEANS,
        AT_MEANS
    }

    /** How far to move from a point mass: small against the likelihood's curvature, large against quadrature error. */
    private static final double DIFFERENCE = 4e-3;

    /** The steepest slope that a message may have without a curvature that keeps the next step within one unit. */
    private static final double FREE_SLOPE = 2;

    private final List<ScalarNode> nodes;
    private final List<ScalarBelief> beliefs = new ArrayList<>();

    private final boolean moving;

    ParameterProbes(List<ScalarNode> nodes, State state, Placing placing) {
        this.nodes = nodes;
        this.moving = placing == Placing.AROUND_MEANS;
        for (ScalarNode node : nodes) {
            beliefs.add(state.get(node));
        }
    }

    int count() {
        return moving ? 1 + 2 * nodes.size() : 1;
    }

    /** The parameters' values at each probe. */
    double[][] values() {
        return IntStream.range(0, count()).mapToObj(this::values).toArray(double[][]::new);
    }

    double[] values(int probe) {
        double[] values = new double[nodes.size()];
        for (int j = 0; j < values.length; j++) {
            double side = probe == 2 * j + 1 ? -1 : probe == 2 * j + 2 ? 1 : 0;
            values[j] = nodes.get(j).range().value(beliefs.get(j).mean() + side * reach(j));
        }
        return values;
    }

    /** The probe's weight in the three-point Gauss-Hermite average along each parameter. */
    double weight(int probe) {
        if (probe > 0) {
            return beliefs.get((probe - 1) / 2).sd() > 0 ? 1.0 / 6 : 0;
        }
        double rest = 1;
        for (int other = 1; other < count(); other++) {
            rest -= weight(other);
        }
        return rest;
    }

    double[] weights() {
        return IntStream.range(0, count()).mapToDouble(this::weight).toArray();
    }

    /** The shift and precision of the message to each parameter, from the rows' total objective at each probe. */
    double[] messages(double[] totals) {
        double[] messages = new double[2 * nodes.size()];
        for (int j = 0; j < nodes.size() && moving; j++) {
            double down = totals[2 * j + 1] - totals[0];
            double up = totals[2 * j + 2] - totals[0];
            double slope = (up - down) / (2 * reach(j));
            double least = Math.max(Math.abs(slope) - FREE_SLOPE, 0)
                    / nodes.get(j).range().unit();
            double precision = Math.max(-(up + down) / (reach(j) * reach(j)), least);
            messages[2 * j] = slope + precision * beliefs.get(j).mean();
            messages[2 * j + 1] = precision;
        }
        return messages;
    }

    /** Messages that hold each parameter where it is. */
    double[] holding() {
        double[] messages = new double[2 * nodes.size()];
        for (int j = 0; j < nodes.size(); j++) {
            messages[2 * j + 1] = 1e3;
            messages[2 * j] = 1e3 * beliefs.get(j).mean();
        }
        return messages;
    }

    /** The mean of the messages' logarithms under the beliefs. */
    double expectation(double[] messages) {
        double sum = 0;
        for (int j = 0; j < nodes.size(); j++) {
            ScalarBelief belief = beliefs.get(j);
            double square = belief.mean() * belief.mean() + belief.sd() * belief.sd();
            sum += messages[2 * j] * belief.mean() - 0.5 * messages[2 * j + 1] * square;
        }
        return sum;
    }

    private double reach(int parameter) {
        double sd = beliefs.get(parameter).sd();
        return sd > 0
                ? Math.sqrt(3) * sd
                : DIFFERENCE * nodes.get(parameter).range().unit();
    }

    /** The edges to the parameters, given where a state keeps their {@link #messages}. */
    static List<Edge<?>> edges(List<ScalarNode> nodes, Function<State, double[]> messages) {
        return IntStream.range(0, nodes.size())
                .<Edge<?>>mapToObj(j -> new Edge<>(
                        nodes.get(j),
                        (state, inbox) ->
                                inbox.addQuadratic(messages.apply(state)[2 * j], messages.apply(state)[2 * j + 1])))
                .toList();
    }

    /** The rows' mean objective, less what the messages to the parameters account for. */
    double remainder(double[] totals, double[] messages) {
        return Vectors.dot(weights(), totals) - expectation(messages);
    }
}
