package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.missive.core.internal.graph.Memo;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.belief.DiscreteNode;
import org.missive.models.internal.belief.Tally;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.unroll.Scopes;

/** Connects a statement's cases with the beliefs about the discrete entries that select them. */
final class Gate {
    private final Scopes scopes;
    private final DiscreteNodes discreteNodes;

    /** For each row, where the joint values of its scope lie in its node; -1 if its entries are in different nodes. */
    private final int[] offsets;

    /** For each row, its number of cases, and the node of its first entry. */
    private final int[] sizes;

    private final int[] owners;
    private final List<DiscreteNode> nodes;
    private final Memo<double[]> memo;

    Gate(Scopes scopes, DiscreteNodes discreteNodes, int[] offsets) {
        this.scopes = scopes;
        this.discreteNodes = discreteNodes;
        this.offsets = offsets;
        BitSet used = new BitSet();
        Arrays.stream(scopes.choices()).forEach(choice -> used.set(discreteNodes.nodeOf(choice)));
        this.nodes = used.stream().mapToObj(discreteNodes.nodes()::get).toList();
        this.memo = new Memo<>(nodes.stream());
        this.sizes = new int[offsets.length];
        this.owners = new int[offsets.length];
        Arrays.setAll(sizes, this::size);
        Arrays.setAll(owners, row -> discreteNodes.nodeOf(choice(row, 0)));
    }

    List<DiscreteNode> nodes() {
        return nodes;
    }

    int cases() {
        return scopes.cases();
    }

    private int choice(int row, int slot) {
        return scopes.choice(row, slot);
    }

    private int size(int row) {
        int size = 1;
        for (int slot = 0; slot < scopes.slots(row); slot++) {
            size *= discreteNodes.size(choice(row, slot));
        }
        return size;
    }

    /** The expected number of rows in each case. The array is shared. */
    double[] weights(State state) {
        return memo.get(state, () -> count(discreteNodes.means(state)));
    }

    private double[] count(double[][] means) {
        double[] weights = new double[scopes.cases()];
        for (int row = 0; row < offsets.length; row++) {
            int first = scopes.firstCases()[row];
            int size = sizes[row];
            if (offsets[row] < 0) {
                for (int joint = 0; joint < size; joint++) {
                    weights[first + joint] += product(means, row, joint, -1);
                }
            } else {
                add(means[owners[row]], offsets[row], weights, first, size);
            }
        }
        return weights;
    }

    private static void add(double[] source, int from, double[] target, int to, int size) {
        for (int joint = 0; joint < size; joint++) {
            target[to + joint] += source[from + joint];
        }
    }

    private double product(double[][] means, int row, int joint, int without) {
        double product = 1;
        for (int slot = scopes.slots(row) - 1, rest = joint; slot >= 0; slot--) {
            int choice = choice(row, slot);
            product *= slot == without
                    ? 1
                    : means[discreteNodes.nodeOf(choice)][
                            discreteNodes.offset(choice) + rest % discreteNodes.size(choice)];
            rest /= discreteNodes.size(choice);
        }
        return product;
    }

    /** Sends each case's mean log factor. */
    void send(State state, double[] logs, DiscreteNode node, Tally inbox) {
        int wanted = discreteNodes.nodes().indexOf(node);
        double[][] means = discreteNodes.means(state);
        for (int row = 0; row < offsets.length; row++) {
            if (offsets[row] >= 0 && owners[row] == wanted) {
                add(logs, scopes.firstCases()[row], inbox.coefficients(), offsets[row], sizes[row]);
            }
            for (int slot = scopes.slots(row) - 1, stride = 1;
                    offsets[row] < 0 && slot >= 0;
                    stride *= discreteNodes.size(choice(row, slot--))) {
                int choice = choice(row, slot);
                for (int joint = discreteNodes.nodeOf(choice) == wanted ? sizes[row] - 1 : -1; joint >= 0; joint--) {
                    inbox.coefficients()[discreteNodes.offset(choice) + joint / stride % discreteNodes.size(choice)] +=
                            Op.MULTIPLY.of(product(means, row, joint, slot), logs[scopes.firstCases()[row] + joint]);
                }
            }
        }
    }
}
