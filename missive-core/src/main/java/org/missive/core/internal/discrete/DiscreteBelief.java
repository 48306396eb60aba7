package org.missive.core.internal.discrete;

import java.util.Arrays;
import org.missive.core.Outcome;
import org.missive.core.internal.graph.Belief;

/** The marginals of a network's variables and of its factors' scopes. The arrays are shared: do not change them. */
public final class DiscreteBelief implements Belief {
    private final double[][] ofVariables;
    private final double[][] ofFactors;
    private final double logNormalizer;
    private final double entropy;
    private final Outcome outcome;

    private DiscreteBelief(
            double[][] ofVariables, double[][] ofFactors, double logNormalizer, double entropy, Outcome outcome) {
        this.ofVariables = ofVariables;
        this.ofFactors = ofFactors;
        this.logNormalizer = logNormalizer;
        this.entropy = entropy;
        this.outcome = outcome;
    }

    /** Exact marginals, whose entropy follows from log Z = E log tables + H. */
    static DiscreteBelief exact(double[][] ofVariables, double[][] ofFactors, LogTables tables, double logNormalizer) {
        double entropy = logNormalizer - expected(ofVariables, ofFactors, tables);
        return new DiscreteBelief(ofVariables, ofFactors, logNormalizer, entropy, new Outcome.Converged(1));
    }

    /** Marginals with Bethe's entropy: Σ H(factor) − Σ (factors reading the variable − 1) H(variable). */
    static DiscreteBelief bethe(double[][] ofVariables, double[][] ofFactors, LogTables tables, Outcome outcome) {
        double[] single =
                Arrays.stream(ofVariables).mapToDouble(Tables::entropy).toArray();
        double entropy = Arrays.stream(single).sum();
        for (int factor = 0; factor < ofFactors.length; factor++) {
            double share = Tables.entropy(ofFactors[factor]);
            for (int variable : tables.network().scope(factor)) {
                share -= single[variable];
            }
            entropy += share;
        }
        double logNormalizer = expected(ofVariables, ofFactors, tables) + entropy;
        return new DiscreteBelief(ofVariables, ofFactors, logNormalizer, entropy, outcome);
    }

    public double[] marginal(int variable) {
        return ofVariables[variable];
    }

    /** The joint distribution of a factor's scope, laid out as its table. */
    public double[] factorMarginal(int factor) {
        return ofFactors[factor];
    }

    /** The log of the tables' total. After loopy propagation it is minus the Bethe free energy, which is no bound. */
    public double logNormalizer() {
        return logNormalizer;
    }

    @Override
    public double entropy() {
        return entropy;
    }

    /** How propagation ended. If it did not converge, the last change is the largest in any probability. */
    public Outcome outcome() {
        return outcome;
    }

    /** The mean of the sum of some log tables. */
    public double expected(LogTables tables) {
        return expected(ofVariables, ofFactors, tables);
    }

    private static double expected(double[][] ofVariables, double[][] ofFactors, LogTables tables) {
        double sum = 0;
        for (int variable = 0; variable < ofVariables.length; variable++) {
            double[] table = tables.ofVariable(variable);
            sum += table == null ? 0 : Tables.expected(ofVariables[variable], table);
        }
        for (int factor = 0; factor < ofFactors.length; factor++) {
            double[] table = tables.ofFactor(factor);
            sum += table == null ? 0 : Tables.expected(ofFactors[factor], table);
        }
        return sum;
    }
}
