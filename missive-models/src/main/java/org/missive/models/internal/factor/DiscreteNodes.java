package org.missive.models.internal.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.belief.DiscreteNode;
import org.missive.models.internal.unroll.Choices;

/** Which node holds each discrete entry, and where. */
public final class DiscreteNodes {
    private final Choices choices;
    private final List<DiscreteNode> nodes = new ArrayList<>();
    private final int[] nodeOf;
    private final int[] positions;
    private final int[] offsets;

    DiscreteNodes(Choices choices) {
        this.choices = choices;
        this.nodeOf = new int[choices.count()];
        this.positions = new int[choices.count()];
        this.offsets = new int[choices.count()];
    }

    void add(DiscreteNode node) {
        int[] held = node.choices();
        for (int position = 0; position < held.length; position++) {
            nodeOf[held[position]] = nodes.size();
            positions[held[position]] = position;
            offsets[held[position]] = node.offset(position);
        }
        nodes.add(node);
    }

    public List<DiscreteNode> nodes() {
        return nodes;
    }

    public int nodeOf(int choice) {
        return nodeOf[choice];
    }

    public int position(int choice) {
        return positions[choice];
    }

    int offset(int choice) {
        return offsets[choice];
    }

    int size(int choice) {
        return choices.size(choice);
    }

    /** The nodes that hold some entries, of which any that are negative are passed over. */
    Stream<DiscreteNode> nodes(int[] some) {
        BitSet used = new BitSet();
        Arrays.stream(some).filter(choice -> choice >= 0).forEach(choice -> used.set(nodeOf[choice]));
        return used.stream().mapToObj(nodes::get);
    }

    /** Each node's means. */
    double[][] means(State state) {
        return nodes.stream().map(node -> state.get(node).means()).toArray(double[][]::new);
    }

    public double[] probabilities(State state, int choice) {
        return Arrays.copyOfRange(
                state.get(nodes.get(nodeOf[choice])).means(), offsets[choice], offsets[choice] + size(choice));
    }
}
