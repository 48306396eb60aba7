package org.missive.core.internal.chain;

import org.missive.core.internal.graph.Belief;

/** The belief of a {@link MarkovNode}: each step's marginal, and the expected counts of starts and of moves. */
public final class MarkovBelief implements Belief {
    private final double[] probabilities;
    private final double[] starts;
    private final double[] transitions;
    private final double logNormalizer;
    private final double entropy;

    MarkovBelief(double[] probabilities, double[] starts, double[] transitions, double logNormalizer, double entropy) {
        this.probabilities = probabilities;
        this.starts = starts;
        this.transitions = transitions;
        this.logNormalizer = logNormalizer;
        this.entropy = entropy;
    }

    public int states() {
        return starts.length;
    }

    public double probability(int step, int state) {
        return probabilities[step * starts.length + state];
    }

    /** The expected number of sequences that start in a state. */
    public double starts(int state) {
        return starts[state];
    }

    /** The expected number of moves from one state to another. */
    public double transitions(int from, int to) {
        return transitions[from * starts.length + to];
    }

    /** The logarithm of the total weight of the paths that the belief covers. */
    public double logNormalizer() {
        return logNormalizer;
    }

    @Override
    public double entropy() {
        return entropy;
    }
}
