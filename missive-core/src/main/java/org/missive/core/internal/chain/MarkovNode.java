package org.missive.core.internal.chain;

import java.util.Arrays;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;

/**
 * A discrete state at each step of one or more independent sequences, laid end to end, which share their initial and
 * transition weights. A belief costs steps × states².
 */
public final class MarkovNode implements Node<MarkovNode.Inbox, MarkovBelief> {
    private final int states;
    private final int[] lengths;
    private final int steps;

    public MarkovNode(int states, int... lengths) {
        if (states < 1 || lengths.length == 0 || Arrays.stream(lengths).anyMatch(length -> length < 1)) {
            throw new IllegalArgumentException("needs at least one state, and sequences of at least one step");
        }
        this.states = states;
        this.lengths = lengths.clone();
        this.steps = Arrays.stream(lengths).reduce(0, Math::addExact);
    }

    public int states() {
        return states;
    }

    /** The steps of all sequences together. */
    public int steps() {
        return steps;
    }

    @Override
    public MarkovBelief initial() {
        return belief(emptyInbox());
    }

    @Override
    public Inbox emptyInbox() {
        return new Inbox(this);
    }

    /** @throws NotPositiveDefiniteException if every path has weight zero */
    @Override
    public MarkovBelief belief(Inbox inbox) {
        return new ForwardBackward(inbox).belief();
    }

    /** A point mass on the path of greatest weight, by Viterbi's algorithm. Ties go to the lower state. */
    public MarkovBelief mode(Inbox inbox) {
        double[] probabilities = new double[steps * states];
        double[] starts = new double[states];
        double[] transitions = new double[states * states];
        double logWeight = 0;
        int[] before = new int[steps * states];
        int first = 0;
        for (int length : lengths) {
            double[] best = inbox.initial.clone();
            for (int t = first; t < first + length; t++) {
                best = t == first ? best : extend(best, inbox.transition, before, t * states);
                for (int k = 0; k < states; k++) {
                    best[k] += inbox.evidence[t * states + k];
                }
            }
            int state = 0;
            for (int k = 1; k < states; k++) {
                state = best[k] > best[state] ? k : state;
            }
            logWeight += best[state];
            for (int t = first + length - 1; t > first; t--) {
                probabilities[t * states + state] = 1;
                int from = before[t * states + state];
                transitions[from * states + state]++;
                state = from;
            }
            probabilities[first * states + state] = 1;
            starts[state]++;
            first += length;
        }
        if (!Double.isFinite(logWeight)) {
            throw new NotPositiveDefiniteException();
        }
        return new MarkovBelief(probabilities, starts, transitions, logWeight, 0);
    }

    private double[] extend(double[] best, double[] transition, int[] before, int at) {
        double[] next = Vectors.filled(states, Double.NEGATIVE_INFINITY);
        for (int to = 0; to < states; to++) {
            for (int from = 0; from < states; from++) {
                double weight = best[from] + transition[from * states + to];
                if (weight > next[to]) {
                    next[to] = weight;
                    before[at + to] = from;
                }
            }
        }
        return next;
    }

    /** The sum of log weights, which need not be normalized. Minus infinity forbids. */
    public static final class Inbox {
        final int[] lengths;
        final double[] initial;
        final double[] transition;
        final double[] evidence;

        private Inbox(MarkovNode node) {
            lengths = node.lengths;
            initial = new double[node.states];
            transition = new double[node.states * node.states];
            evidence = new double[Math.multiplyExact(node.steps, node.states)];
        }

        /** Weighs a state at the first step of each sequence. */
        public void addInitial(int state, double logWeight) {
            initial[state] += logWeight;
        }

        /** Weighs a move, at every step. */
        public void addTransition(int from, int to, double logWeight) {
            transition[from * initial.length + to] += logWeight;
        }

        /** Weighs a state at one step. */
        public void addEvidence(int step, int state, double logWeight) {
            evidence[step * initial.length + state] += logWeight;
        }
    }
}
