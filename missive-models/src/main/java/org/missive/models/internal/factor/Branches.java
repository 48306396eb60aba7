package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.models.internal.belief.DiscreteNode;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.belief.Scalars;
import org.missive.models.internal.belief.Tally;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.term.Latent;

/**
 * Makes a variable's beliefs conditional on the branches that its entries live in: q(x | z = k), with the gates of
 * Minka and Winn (2008), "Gates". With r the branch's probability and H an entry's entropy, the entry's messages are
 * divided by r, its selector is sent H, and the bound has r H in place of H.
 */
final class Branches implements Fragment {
    /** The weight of a branch that is ruled out, whose entries still need messages to divide. */
    static final double LEAST_WEIGHT = 1e-60;

    private final Unknown<?, ?> node;
    private final DiscreteNodes discreteNodes;
    private final int[] selectors;
    private final int[] values;

    /** Takes a node that holds the variable alone. */
    Branches(Latent latent, Unknown<?, ?> node, DiscreteNodes discreteNodes) {
        this.node = node;
        this.discreteNodes = discreteNodes;
        this.selectors = latent.choices().toArray();
        this.values = latent.branchValues().toArray();
    }

    @Override
    public List<Edge<?>> edges() {
        return MessageTarget.edges(
                Stream.<Node<?, ?>>concat(Stream.of(node), discreteNodes.nodes(selectors)), this::send);
    }

    private double[] probabilities(State state) {
        double[][] means = discreteNodes.means(state);
        double[] probabilities = new double[selectors.length];
        Arrays.setAll(
                probabilities,
                entry -> selectors[entry] < 0
                        ? 1
                        : means[discreteNodes.nodeOf(selectors[entry])][
                                discreteNodes.offset(selectors[entry]) + values[entry]]);
        return probabilities;
    }

    private double[] entropies(State state) {
        return node instanceof Field field
                ? state.get(field).entropies()
                : state.get((Scalars) node).entropies();
    }

    private void send(State state, MessageTarget recipient) {
        if (recipient.node() instanceof DiscreteNode discreteNode) {
            double[] entropies = entropies(state);
            for (int entry = 0; entry < selectors.length; entry++) {
                if (selectors[entry] >= 0
                        && discreteNodes
                                .nodes()
                                .get(discreteNodes.nodeOf(selectors[entry]))
                                .equals(discreteNode)) {
                    ((Tally) recipient.inbox())
                                    .coefficients()[discreteNodes.offset(selectors[entry]) + values[entry]] +=
                            entropies[entry];
                }
            }
            return;
        }
        double[] scales = Arrays.stream(probabilities(state))
                .map(probability -> 1 / Math.max(probability, LEAST_WEIGHT))
                .toArray();
        if (recipient.inbox() instanceof Tally tally) {
            tally.rescale(scales);
        } else {
            ((Field.Quadratics) recipient.inbox()).rescale(scales);
        }
    }

    @Override
    public double expectedLogFactor(State state) {
        return Vectors.dot(probabilities(state), entropies(state))
                - state.get(node).entropy();
    }
}
