package org.missive.core.internal.chain;

import java.util.Arrays;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;

/**
 * Sum-product along a Markov chain. Sums are taken on plain probabilities, and again in logarithms for a state whose
 * forecast underflows, since later evidence may yet favour it.
 */
final class ForwardBackward {
    private static final double TINY = 1e-250; // a probability near underflow, redone in logarithms

    private final MarkovNode.Inbox inbox;
    private final int states;
    private final double topTransition;
    private final double[] moves;
    private final double[] logFiltered;
    private final double[] probabilities;
    private final double[] transitions;

    ForwardBackward(MarkovNode.Inbox inbox) {
        this.inbox = inbox;
        states = inbox.initial.length;
        topTransition =
                Arrays.stream(inbox.transition).filter(Double::isFinite).max().orElse(0);
        moves = Arrays.stream(inbox.transition)
                .map(weight -> Math.exp(weight - topTransition))
                .toArray();
        logFiltered = new double[inbox.evidence.length];
        probabilities = new double[inbox.evidence.length];
        transitions = new double[states * states];
    }

    MarkovBelief belief() {
        double[] starts = new double[states];
        double[] scratch = new double[states];
        double logNormalizer = 0;
        int first = 0;
        for (int length : inbox.lengths) {
            int end = first + length * states;
            for (int at = first; at < end; at += states) {
                logNormalizer += filter(at, at == first);
            }
            for (int at = end - 2 * states; at >= first; at -= states) {
                smooth(at, scratch);
            }
            for (int k = 0; k < states; k++) {
                starts[k] += probabilities[first + k];
            }
            first = end;
        }
        if (!Double.isFinite(logNormalizer)) {
            throw new NotPositiveDefiniteException();
        }
        double meanLogWeight = weighed(starts, inbox.initial)
                + weighed(transitions, inbox.transition)
                + weighed(probabilities, inbox.evidence);
        return new MarkovBelief(probabilities, starts, transitions, logNormalizer, logNormalizer - meanLogWeight);
    }

    private double filter(int at, boolean first) {
        double top = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < states; k++) {
            logFiltered[at + k] = inbox.evidence[at + k] + (first ? inbox.initial[k] : logForecast(at - states, k));
            top = Math.max(top, logFiltered[at + k]);
        }
        double total = 0;
        for (int k = 0; k < states; k++) {
            probabilities[at + k] = Math.exp(logFiltered[at + k] - top);
            total += probabilities[at + k];
        }
        double logTotal = top + Math.log(total);
        for (int k = 0; k < states; k++) {
            probabilities[at + k] /= total;
            logFiltered[at + k] -= logTotal;
        }
        return logTotal;
    }

    private void smooth(int at, double[] smoothed) {
        Arrays.fill(smoothed, 0);
        for (int to = 0; to < states; to++) {
            double later = probabilities[at + states + to];
            if (later == 0) {
                continue;
            }
            double forecast = forecast(at, to);
            double logForecast = forecast > TINY ? 0 : logForecast(at, to);
            for (int from = 0; from < states; from++) {
                double share = forecast > TINY
                        ? probabilities[at + from] * moves[from * states + to] / forecast
                        : Math.exp(logMove(at, from, to) - logForecast);
                smoothed[from] += later * share;
                transitions[from * states + to] += later * share;
            }
        }
        System.arraycopy(smoothed, 0, probabilities, at, states);
    }

    private double forecast(int at, int to) {
        double sum = 0;
        for (int from = 0; from < states; from++) {
            sum += probabilities[at + from] * moves[from * states + to];
        }
        return sum;
    }

    private double logForecast(int at, int to) {
        double plain = forecast(at, to);
        if (plain > TINY) {
            return Math.log(plain) + topTransition;
        }
        double top = Double.NEGATIVE_INFINITY;
        for (int from = 0; from < states; from++) {
            top = Math.max(top, logMove(at, from, to));
        }
        double sum = 0;
        for (int from = 0; from < states && Double.isFinite(top); from++) {
            sum += Math.exp(logMove(at, from, to) - top);
        }
        return top + Math.log(sum);
    }

    private double logMove(int at, int from, int to) {
        return logFiltered[at + from] + inbox.transition[from * states + to];
    }

    private static double weighed(double[] counts, double[] logWeights) {
        double sum = 0;
        for (int i = 0; i < counts.length; i++) {
            sum += counts[i] > 0 ? counts[i] * logWeights[i] : 0;
        }
        return sum;
    }
}
