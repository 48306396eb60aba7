package org.missive.core.internal.method;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Randomness;

/** All of a graph's hyperparameters as one vector of unconstrained coordinates. */
public final class Coordinates {
    private final List<Hyperparameter<?, ?>> nodes;
    private final int[] offsets;

    public Coordinates(List<? extends Hyperparameter<?, ?>> nodes) {
        this.nodes = List.copyOf(nodes);
        offsets = new int[nodes.size() + 1];
        for (int k = 0; k < nodes.size(); k++) {
            offsets[k + 1] = offsets[k] + nodes.get(k).dimension();
        }
    }

    public int dimension() {
        return offsets[nodes.size()];
    }

    /** Where a node's coordinates start. */
    public int offset(Hyperparameter<?, ?> node) {
        return offsets[nodes.indexOf(node)];
    }

    /** The places of some nodes' coordinates, node after node. */
    public int[] indices(List<? extends Hyperparameter<?, ?>> some) {
        return some.stream()
                .flatMapToInt(node -> IntStream.range(offset(node), offset(node) + node.dimension()))
                .toArray();
    }

    /** One node's part of a whole vector. */
    public double[] part(Hyperparameter<?, ?> node, double[] whole) {
        int k = nodes.indexOf(node);
        return Arrays.copyOfRange(whole, offsets[k], offsets[k + 1]);
    }

    /** Joins one vector from each node. */
    public double[] gather(Function<Hyperparameter<?, ?>, double[]> parts) {
        double[] whole = new double[dimension()];
        for (int k = 0; k < nodes.size(); k++) {
            System.arraycopy(parts.apply(nodes.get(k)), 0, whole, offsets[k], offsets[k + 1] - offsets[k]);
        }
        return whole;
    }

    public double[] read(State state) {
        return gather(node -> read(node, state));
    }

    /** One draw from the nodes' beliefs. */
    public double[] draw(State state, Randomness random) {
        return gather(node -> draw(node, state, random));
    }

    /** Moves each belief to the coordinates, keeping its spread. */
    public void move(State state, double[] coordinates) {
        for (Hyperparameter<?, ?> node : nodes) {
            move(node, state, part(node, coordinates));
        }
    }

    /** Makes each belief a point mass at the coordinates. */
    public void pin(State state, double[] coordinates) {
        for (Hyperparameter<?, ?> node : nodes) {
            pin(node, state, part(node, coordinates));
        }
    }

    private static <I, B extends Belief> void pin(Hyperparameter<I, B> node, State state, double[] coordinates) {
        state.set(node, node.point(coordinates));
    }

    private static <I, B extends Belief> double[] read(Hyperparameter<I, B> node, State state) {
        return node.coordinates(state.get(node));
    }

    private static <I, B extends Belief> double[] draw(Hyperparameter<I, B> node, State state, Randomness random) {
        return node.draw(state.get(node), random);
    }

    private static <I, B extends Belief> void move(Hyperparameter<I, B> node, State state, double[] coordinates) {
        state.set(node, node.moved(state.get(node), coordinates));
    }
}
