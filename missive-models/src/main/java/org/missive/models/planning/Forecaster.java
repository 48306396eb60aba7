package org.missive.models.planning;

import java.util.Arrays;
import java.util.stream.Stream;
import org.missive.core.internal.discrete.SparseColumns;
import org.missive.core.internal.discrete.Tables;

/**
 * Prediction and expected free energy, with each table's parents taken as independent:
 *
 * <pre>
 * q(next state) = Σ P(next state | parents, action) Π q(parent)
 * risk          = Σ over groups KL(Π q(observation) ‖ preference)
 * ambiguity     = Σ over observations Σ H(observation | parents) Π q(parent)
 * </pre>
 *
 * It owns its working space, so it allocates nothing and serves one thread.
 */
final class Forecaster {
    /** Which variables are predicted. */
    private enum Reach {
        ALL,
        ACTED_ON
    }

    private final Slice slice;
    private final double[] product;
    private final double[][] outcomes;
    private final double[] meanLogs;

    Forecaster(Slice slice) {
        this.slice = slice;
        int columns = Stream.concat(
                        Stream.concat(slice.transitions().stream(), slice.likelihoods().stream())
                                .map(conditional -> conditional.table(0)),
                        slice.preferences().stream().map(Preference::table))
                .mapToInt(SparseColumns::columns)
                .max()
                .orElseThrow();
        product = new double[columns];
        outcomes = slice.blankObservations();
        meanLogs = new double[Arrays.stream(slice.observations().sizes()).max().orElse(0)];
    }

    void predict(double[][] beliefs, int action, double[][] into) {
        predict(beliefs, action, into, Reach.ALL);
    }

    /** Turns the prediction for one action into that for another, redoing only the states that actions affect. */
    void revise(double[][] beliefs, int action, double[][] into) {
        predict(beliefs, action, into, Reach.ACTED_ON);
    }

    void expect(int observation, double[][] beliefs, double[] into) {
        Conditional likelihood = slice.likelihoods().get(observation);
        likelihood.table(0).mix(weights(likelihood.parents(), beliefs), into);
    }

    double risk(double[][] beliefs) {
        double risk = 0;
        for (Preference preference : slice.preferences()) {
            risk += risk(preference, beliefs);
        }
        return risk;
    }

    double risk(Preference preference, double[][] beliefs) {
        double risk = 0;
        for (int member : preference.members()) {
            expect(member, beliefs, outcomes[member]);
            risk -= Tables.entropy(outcomes[member]);
        }
        preference.table().mix(weights(preference.others(), outcomes), meanLogs);
        return risk - Tables.expected(outcomes[preference.widest()], meanLogs);
    }

    double ambiguity(double[][] beliefs) {
        double ambiguity = 0;
        for (int observation = 0; observation < outcomes.length; observation++) {
            ambiguity += ambiguity(observation, beliefs);
        }
        return ambiguity;
    }

    double ambiguity(int observation, double[][] beliefs) {
        Conditional likelihood = slice.likelihoods().get(observation);
        return likelihood.meanEntropy(weights(likelihood.parents(), beliefs));
    }

    private void predict(double[][] beliefs, int action, double[][] into, Reach reach) {
        for (int state = 0; state < into.length; state++) {
            Conditional transition = slice.transitions().get(state);
            if (reach == Reach.ALL || transition.acted()) {
                transition.table(action).mix(weights(transition.parents(), beliefs), into[state]);
                // With several parents, an error in the total would be multiplied at every step.
                if (transition.parents().length > 1) {
                    normalize(into[state]);
                }
            }
        }
    }

    /** The product of some marginals, the last changing fastest. It is valid until the next call. */
    private double[] weights(int[] variables, double[][] marginals) {
        if (variables.length == 1) {
            return marginals[variables[0]];
        }
        product[0] = 1;
        int length = 1;
        for (int k = variables.length - 1; k >= 0; k--) {
            double[] marginal = marginals[variables[k]];
            for (int value = marginal.length - 1; value >= 0; value--) {
                for (int i = 0; i < length; i++) {
                    product[value * length + i] = marginal[value] * product[i];
                }
            }
            length *= marginal.length;
        }
        return product;
    }

    private static void normalize(double[] weights) {
        double total = 0;
        for (double weight : weights) {
            total += weight;
        }
        for (int i = 0; i < weights.length; i++) {
            weights[i] /= total;
        }
    }
}
