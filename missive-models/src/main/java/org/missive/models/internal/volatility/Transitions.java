package org.missive.models.internal.volatility;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.missive.core.Marginal;
import org.missive.core.internal.chain.MarkovBelief;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuantileMarginal;

/** The belief in a transition matrix: for each regime, a Dirichlet distribution of the one that follows. */
public record Transitions(double[] counts) implements Belief {
    /** Prior moves from each regime to itself, against one to all the others together. */
    private static final double STAYS = 10;

    static Transitions prior(int regimes) {
        double[] counts = Vectors.filled(regimes * regimes, 1.0 / Math.max(1, regimes - 1));
        for (int k = 0; k < regimes; k++) {
            counts[k * regimes + k] = STAYS;
        }
        return new Transitions(counts);
    }

    public Marginal marginal(int from, int to) {
        double count = counts[from * regimes() + to];
        BetaDistribution beta = BetaDistribution.of(count, total(from) - count);
        return new QuantileMarginal(beta.getMean(), Math.sqrt(beta.getVariance()), beta::inverseCumulativeProbability);
    }

    @Override
    public double entropy() {
        return -logDensity(meanLogs());
    }

    /** This belief with a path's expected moves added. */
    Transitions after(MarkovBelief path) {
        int regimes = path.states();
        double[] sum = new double[counts.length];
        Arrays.setAll(sum, k -> counts[k] + path.transitions(k / regimes, k % regimes));
        return new Transitions(sum);
    }

    double mean(int from, int to) {
        return counts[from * regimes() + to] / total(from);
    }

    /** E log A, row by row. */
    double[] meanLogs() {
        int regimes = regimes();
        double[] logs = new double[counts.length];
        for (int from = 0; from < regimes; from++) {
            double whole = Digamma.value(total(from));
            for (int k = from * regimes; k < (from + 1) * regimes; k++) {
                logs[k] = Digamma.value(counts[k]) - whole;
            }
        }
        return logs;
    }

    /** The log density, which is linear in the logarithms of a matrix's entries. */
    double logDensity(double[] logs) {
        double sum = 0;
        for (int from = 0; from < regimes(); from++) {
            sum += LogGamma.value(total(from));
        }
        for (int k = 0; k < counts.length; k++) {
            sum += (counts[k] - 1) * logs[k] - LogGamma.value(counts[k]);
        }
        return sum;
    }

    private int regimes() {
        return Matrices.order(counts);
    }

    private double total(int from) {
        int regimes = regimes();
        double total = 0;
        for (int to = 0; to < regimes; to++) {
            total += counts[from * regimes + to];
        }
        return total;
    }
}
