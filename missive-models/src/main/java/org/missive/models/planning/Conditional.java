package org.missive.models.planning;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.missive.core.internal.discrete.SparseColumns;
import org.missive.core.internal.discrete.Tables;

/** The distribution of a variable given some states and perhaps the action: a transition or a likelihood. */
final class Conditional {
    private final int[] parents;
    private final boolean acted;

    /** A table for each action, or one for all. */
    private final SparseColumns[] tables;

    /** The entropy of each column of a table that the action does not affect. */
    private final double[] entropies;

    private Conditional(int[] parents, boolean acted, SparseColumns[] tables, double[] entropies) {
        this.parents = parents;
        this.acted = acted;
        this.tables = tables;
        this.entropies = entropies;
    }

    /** The transition of a state that never changes. */
    static Conditional constant(int state, int size) {
        return new Conditional(
                new int[] {state},
                /* acted= */ false,
                new SparseColumns[] {SparseColumns.identity(size)},
                new double[size]);
    }

    /**
     * Reads and checks every column.
     *
     * @param given the parents, and perhaps the action, in the user's order
     */
    static Conditional tabulate(
            String table, Domain child, List<Domain> given, int[] parents, Function<Given, Chances> rule) {
        int actions = 1;
        int faster = 1;
        int columns = 1;
        for (Domain variable : given) {
            if (variable.name().equals(AgentModel.ACTION)) {
                actions = variable.size();
                faster = 1;
            } else {
                faster *= variable.size();
                columns *= variable.size();
            }
        }
        boolean acted = given.size() > parents.length;
        double[] entropies = new double[acted ? 0 : columns];
        SparseColumns[] tables = new SparseColumns[actions];
        for (int action = 0; action < actions; action++) {
            int run = faster;
            int stride = faster * actions;
            int offset = action * faster;
            tables[action] = SparseColumns.ofProbabilities(child.size(), columns, column -> {
                Given heading = new Given(given, column / run * stride + offset + column % run);
                double[] probabilities = rule.apply(heading).over(child, () -> heading.in(table));
                if (!acted) {
                    entropies[column] = Tables.entropy(probabilities);
                }
                return probabilities;
            });
        }
        return new Conditional(parents, acted, tables, entropies);
    }

    int[] parents() {
        return parents;
    }

    /** Whether the action is among the parents. */
    boolean acted() {
        return acted;
    }

    SparseColumns table(int action) {
        return tables[acted ? action : 0];
    }

    /** The mean entropy of the columns, under weights for them. */
    double meanEntropy(double[] weights) {
        double sum = 0;
        for (int column = 0; column < entropies.length; column++) {
            sum += weights[column] * entropies[column];
        }
        return sum;
    }

    /** The log probability of one value in each column. */
    double[] logLikelihood(int value) {
        double[] logs = new double[tables[0].columns()];
        Arrays.setAll(logs, column -> Math.log(tables[0].get(value, column)));
        return logs;
    }
}
