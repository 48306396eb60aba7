package org.missive.models.internal.volatility;

import java.util.Arrays;
import java.util.stream.Stream;
import org.missive.core.internal.chain.MarkovBelief;
import org.missive.core.internal.chain.MarkovNode;
import org.missive.core.internal.linalg.Vectors;

/**
 * What is believed of one variance at one step, apart from the layer above. It is the prior of the steps that follow.
 *
 * @param controls each regime's
 * @param floor what is added to a residual's mean square
 * @param shares the probability of each regime
 */
public record Volatility(Control[] controls, double floor, double[] shares, Transitions transitions) {
    /** Whether a step is given to its likeliest regime alone. */
    public enum Assignment {
        HARD,
        SOFT
    }

    /** Beliefs that no data have yet informed. */
    public static Volatility of(double floor, Control... controls) {
        int regimes = controls.length;
        return new Volatility(controls, floor, Vectors.filled(regimes, 1.0 / regimes), Transitions.prior(regimes));
    }

    public int regimes() {
        return controls.length;
    }

    /** Whether every κ and ω is known. */
    public boolean known() {
        return Stream.of(controls).allMatch(Control::known);
    }

    /** The same parameters before the first step. */
    public Volatility rewound() {
        return withShares(Vectors.filled(regimes(), 1.0 / regimes()));
    }

    /** The beliefs one step on, with nothing observed. */
    public Volatility predicted() {
        return regimes() == 1 ? this : withShares(sharesAt(move(new double[regimes()], Assignment.SOFT), 1));
    }

    /** The same beliefs with the regimes in another order. */
    public Volatility reordered(int[] order) {
        int count = order.length;
        double[] counts = new double[count * count];
        Arrays.setAll(counts, k -> transitions.counts()[order[k / count] * count + order[k % count]]);
        return new Volatility(
                Arrays.stream(order).mapToObj(k -> controls[k]).toArray(Control[]::new),
                floor,
                Arrays.stream(order).mapToDouble(k -> shares[k]).toArray(),
                new Transitions(counts));
    }

    /** The variance of the layer above, cut to what exponentials can bear. */
    public double narrowed(double variance) {
        return Control.narrowed(variance, controls);
    }

    /** The mean of the variance, given the moments of the layer above. */
    public double meanVariance(double mean, double variance) {
        double sum = 0;
        for (int k = 0; k < shares.length; k++) {
            sum += shares[k] * Control.exp(controls[k].meanLog(mean) + 0.5 * controls[k].varianceOfLog(mean, variance));
        }
        return sum;
    }

    /** The mean of the log variance, given that of the layer above. */
    public double meanLog(double mean) {
        double sum = 0;
        for (int k = 0; k < shares.length; k++) {
            sum += shares[k] * controls[k].meanLog(mean);
        }
        return sum;
    }

    /** The variance of the log variance, given the moments of the layer above. */
    public double varianceOfLog(double mean, double variance) {
        double meanLog = meanLog(mean);
        double sum = 0;
        for (int k = 0; k < shares.length; k++) {
            double gap = controls[k].meanLog(mean) - meanLog;
            sum += shares[k] * (gap * gap + controls[k].varianceOfLog(mean, variance));
        }
        return sum;
    }

    /** The belief in this regime and the next, given the next one's evidence, with the matrix integrated out. */
    MarkovBelief move(double[] logEvidence, Assignment assignment) {
        MarkovNode node = new MarkovNode(regimes(), 2);
        MarkovNode.Inbox inbox = node.emptyInbox();
        for (int from = 0; from < regimes(); from++) {
            inbox.addInitial(from, Math.log(shares[from]));
            inbox.addEvidence(1, from, logEvidence[from]);
            for (int to = 0; to < regimes(); to++) {
                inbox.addTransition(from, to, Math.log(transitions.mean(from, to)));
            }
        }
        return assignment == Assignment.HARD ? node.mode(inbox) : node.belief(inbox);
    }

    static double[] sharesAt(MarkovBelief path, int index) {
        double[] shares = new double[path.states()];
        Arrays.setAll(shares, k -> path.probability(index, k));
        return shares;
    }

    private Volatility withShares(double[] newShares) {
        return new Volatility(controls, floor, newShares, transitions);
    }
}
