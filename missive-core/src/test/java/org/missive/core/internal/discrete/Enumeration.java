package org.missive.core.internal.discrete;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Marginals by visiting every joint value. */
record Enumeration(double logNormalizer, double entropy, double[][] ofVariables, double[][] ofFactors) {
    static Enumeration of(LogTables tables) {
        Network network = tables.network();
        int count = (int)
                network.jointValues(IntStream.range(0, network.variables()).toArray());
        double[] logs = new double[count];
        Arrays.setAll(logs, joint -> logWeight(tables, values(network, joint)));
        double largest = Arrays.stream(logs).max().orElseThrow();
        double logTotal = largest == Double.NEGATIVE_INFINITY
                ? largest
                : largest
                        + Math.log(Arrays.stream(logs)
                                .map(log -> Math.exp(log - largest))
                                .sum());
        double[][] ofVariables = new double[network.variables()][];
        Arrays.setAll(ofVariables, variable -> new double[network.size(variable)]);
        double[][] ofFactors = new double[network.factors()][];
        Arrays.setAll(ofFactors, factor -> new double[network.entries(factor)]);
        double entropy = 0;
        for (int joint = 0; joint < count; joint++) {
            int[] values = values(network, joint);
            double probability = Math.exp(logs[joint] - logTotal);
            entropy -= probability > 0 ? probability * Math.log(probability) : 0;
            for (int variable = 0; variable < values.length; variable++) {
                ofVariables[variable][values[variable]] += probability;
            }
            for (int factor = 0; factor < ofFactors.length; factor++) {
                ofFactors[factor][network.entry(factor, values)] += probability;
            }
        }
        return new Enumeration(logTotal, entropy, ofVariables, ofFactors);
    }

    static void check(Propagation propagation, LogTables tables) {
        Enumeration truth = of(tables);
        if (truth.logNormalizer == Double.NEGATIVE_INFINITY) {
            assertThatThrownBy(() -> propagation.propagate(tables)).isInstanceOf(ContradictionException.class);
            return;
        }
        DiscreteBelief belief = propagation.propagate(tables);
        assertThat(belief.outcome().converged()).isTrue();
        assertThat(belief.logNormalizer()).isCloseTo(truth.logNormalizer, within(1e-8));
        assertThat(belief.entropy()).isCloseTo(truth.entropy, within(1e-8));
        for (int variable = 0; variable < truth.ofVariables.length; variable++) {
            assertThat(belief.marginal(variable)).containsExactly(truth.ofVariables[variable], within(1e-10));
        }
        for (int factor = 0; factor < truth.ofFactors.length; factor++) {
            assertThat(belief.factorMarginal(factor)).containsExactly(truth.ofFactors[factor], within(1e-10));
        }
    }

    private static int[] values(Network network, int joint) {
        int[] values = new int[network.variables()];
        for (int variable = 0, rest = joint; variable < values.length; rest /= network.size(variable++)) {
            values[variable] = rest % network.size(variable);
        }
        return values;
    }

    private static double logWeight(LogTables tables, int[] values) {
        double sum = 0;
        for (int variable = 0; variable < values.length; variable++) {
            double[] table = tables.ofVariable(variable);
            sum += table == null ? 0 : table[values[variable]];
        }
        for (int factor = 0; factor < tables.network().factors(); factor++) {
            double[] table = tables.ofFactor(factor);
            sum += table == null ? 0 : table[tables.network().entry(factor, values)];
        }
        return sum;
    }
}
