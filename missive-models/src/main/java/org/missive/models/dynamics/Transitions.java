package org.missive.models.dynamics;

import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.missive.core.Marginal;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuantileMarginal;

/** The belief in a transition matrix: for each regime, a Dirichlet distribution of the one that follows. */
record Transitions(double[] counts) implements Belief {
    /** Prior moves from each regime to itself, against one to all the others together. */
    private static final double STAYS = 10;

    static Transitions prior(int regimes) {
        double[] counts = Vectors.filled(regimes * regimes, 1.0 / Math.max(1, regimes - 1));
        for (int k = 0; k < regimes; k++) {
            counts[k * regimes + k] = STAYS;
        }
        return new Transitions(counts);
    }

    int regimes() {
        return Matrices.order(counts);
    }

    double mean(int from, int to) {
        return counts[from * regimes() + to] / total(from);
    }

    double meanLog(int from, int to) {
        return Digamma.value(counts[from * regimes() + to]) - Digamma.value(total(from));
    }

    Marginal marginal(int from, int to) {
        double count = counts[from * regimes() + to];
        BetaDistribution beta = BetaDistribution.of(count, total(from) - count);
        return new QuantileMarginal(beta.getMean(), Math.sqrt(beta.getVariance()), beta::inverseCumulativeProbability);
    }

    /** The mean, under this belief, of another's log density. */
    double meanLogDensity(Transitions other) {
        double sum = 0;
        for (int from = 0; from < regimes(); from++) {
            sum += LogGamma.value(other.total(from));
            for (int to = 0; to < regimes(); to++) {
                double count = other.counts[from * regimes() + to];
                sum += (count - 1) * meanLog(from, to) - LogGamma.value(count);
            }
        }
        return sum;
    }

    @Override
    public double entropy() {
        return -meanLogDensity(this);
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
