package org.missive.models.internal.belief;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.missive.core.internal.chain.MarkovBelief;
import org.missive.core.internal.chain.MarkovNode;
import org.missive.core.internal.discrete.Tables;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;
import org.missive.models.internal.term.Simulation;
import org.missive.models.planning.Chances;

/**
 * Discrete entries that form Markov chains with one table of moves, laid end to end. The table's statistics, with the
 * later entry changing slowest, are the average over all moves, so every step can share them.
 */
public final class Chains extends DiscreteNode {
    private final MarkovNode node;
    private final int[] lengths;
    private final int states;
    private final int moves;

    public Chains(int[] choices, IntUnaryOperator sizes, IntFunction<String> places, int[] lengths) {
        super(choices, sizes, places);
        this.lengths = lengths;
        this.states = size(0);
        this.node = new MarkovNode(states, lengths);
        this.moves = choices.length - lengths.length;
    }

    /** Where the table's statistics start. */
    public int table() {
        return starts[choices.length];
    }

    @Override
    public int statistics() {
        return table() + states * states;
    }

    @Override
    public Chances start(Start start) {
        double[] means = firstWeights(start);
        int first = 0;
        for (int length : lengths) {
            for (int step = first + 1; step < first + length; step++) {
                for (int move = 0; move < states * states; move++) {
                    means[table() + move] +=
                            means[step * states + move / states] * means[(step - 1) * states + move % states] / moves;
                }
            }
            first += length;
        }
        return new Chances(means, 0, null, /* settled= */ true);
    }

    @Override
    public Chances step(Tally inbox, Chances earlier, double length) {
        double[] logs = inbox.coefficients();
        MarkovNode.Inbox weights = node.emptyInbox();
        for (int step = 0, at = 0; step < choices.length; step++) {
            for (int state = 0; state < states; state++) {
                weights.addEvidence(step, state, logs[at++]);
            }
        }
        IntStream.range(0, states * states)
                .forEach(move -> weights.addTransition(move % states, move / states, logs[table() + move] / moves));
        MarkovBelief belief = node.belief(weights);
        double[] means = new double[logs.length];
        for (int step = 0, at = 0; step < choices.length; step++) {
            for (int state = 0; state < states; state++) {
                means[at++] = belief.probability(step, state);
            }
        }
        IntStream.range(0, states * states)
                .forEach(move -> means[table() + move] = belief.transitions(move % states, move / states) / moves);
        return new Chances(means, belief.entropy(), inbox, /* settled= */ true);
    }

    /** Filters forwards and samples backwards. */
    @Override
    public IntUnaryOperator draw(Chances belief, Randomness random) {
        double[] logs = Objects.requireNonNull(belief.natural()).coefficients().clone();
        int[] picks = new int[choices.length];
        double[] terms = new double[states];
        int first = 0;
        for (int length : lengths) {
            int last = first + length - 1;
            for (int at = (first + 1) * states; at < (last + 1) * states; at++) {
                arrivals(logs, at / states - 1, at % states, terms);
                logs[at] += Tables.normalizeLogs(terms);
            }
            System.arraycopy(logs, last * states, terms, 0, states);
            for (int step = last; step >= first; step--) {
                picks[step] = Simulation.category(Logistic.normalize(terms), 0, states, random);
                arrivals(logs, Math.max(step - 1, first), picks[step], terms);
            }
            first += length;
        }
        return position -> picks[position];
    }

    private void arrivals(double[] logs, int step, int next, double[] into) {
        Arrays.setAll(into, from -> logs[step * states + from] + logs[table() + next * states + from] / moves);
    }
}
