package org.missive.core.internal.discrete;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a network, as logarithms: a table for each factor, and one for each variable by itself. All start
 * flat, and minus infinity rules a value out. This is the input of a {@link Propagation}. No array is ever changed in place, so tables can be shared.
 */
public final class LogTables {
    private final Network network;
    private final double[] @Nullable [] ofFactors;
    private final double[] @Nullable [] ofVariables;

    public LogTables(Network network) {
        this.network = network;
        this.ofFactors = new double[network.factors()][];
        this.ofVariables = new double[network.variables()][];
    }

    /** The logarithms of probabilities or other weights. */
    public static double[] log(double... weights) {
        double[] logs = new double[weights.length];
        Arrays.setAll(logs, i -> Math.log(weights[i]));
        return logs;
    }

    public Network network() {
        return network;
    }

    /** Replaces a factor's table without copying it, so that many factors can share one. */
    public LogTables set(int factor, double[] logValues) {
        ofFactors[factor] = checked(logValues, network.entries(factor));
        return this;
    }

    /** Multiplies a factor by a table. The caller may reuse the array. */
    public LogTables add(int factor, double[] logValues) {
        ofFactors[factor] = sum(ofFactors[factor], checked(logValues, network.entries(factor)));
        return this;
    }

    /** Multiplies the model by a function of one variable. The caller may reuse the array. */
    public LogTables addToVariable(int variable, double[] logValues) {
        ofVariables[variable] = sum(ofVariables[variable], checked(logValues, network.size(variable)));
        return this;
    }

    /** Rules out all values of a variable but one. */
    public LogTables observe(int variable, int value) {
        double[] mask = new double[network.size(variable)];
        Arrays.fill(mask, Double.NEGATIVE_INFINITY);
        mask[value] = 0;
        return addToVariable(variable, mask);
    }

    /** Multiplies by all the tables of another set on the same network. */
    public LogTables addAll(LogTables other) {
        other.requireOn(network);
        merge(ofFactors, other.ofFactors);
        merge(ofVariables, other.ofVariables);
        return this;
    }

    /** A set that can change apart from this one, such as by new evidence. */
    public LogTables copy() {
        return new LogTables(network).addAll(this);
    }

    /** A factor's table, or null if it is flat. */
    double @Nullable [] ofFactor(int factor) {
        return ofFactors[factor];
    }

    /** A variable's own table, or null if it is flat. */
    double @Nullable [] ofVariable(int variable) {
        return ofVariables[variable];
    }

    void requireOn(Network expected) {
        if (network != expected) {
            throw new IllegalArgumentException("the tables belong to another network");
        }
    }

    private static void merge(double[] @Nullable [] into, double[] @Nullable [] from) {
        for (int i = 0; i < into.length; i++) {
            double[] more = from[i];
            if (more != null) {
                into[i] = into[i] == null ? more : sum(into[i], more);
            }
        }
    }

    private static double[] sum(double @Nullable [] earlier, double[] more) {
        double[] sum = more.clone();
        for (int i = 0; earlier != null && i < sum.length; i++) {
            sum[i] += earlier[i];
        }
        return sum;
    }

    private static double[] checked(double[] logValues, int length) {
        if (logValues.length != length) {
            throw new IllegalArgumentException("a table has " + logValues.length + " entries, not " + length);
        }
        for (double value : logValues) {
            if (!(value < Double.POSITIVE_INFINITY)) {
                throw new IllegalArgumentException("a log table holds " + value);
            }
        }
        return logValues;
    }
}
