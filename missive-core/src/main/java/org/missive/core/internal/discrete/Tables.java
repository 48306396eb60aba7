package org.missive.core.internal.discrete;

import java.util.Arrays;

/** Arithmetic on flat tables of probabilities and of their logarithms, with 0 log 0 = 0. */
public final class Tables {
    private Tables() {}

    /** The mean of a log table under a distribution. Values of probability zero count for nothing. */
    public static double expected(double[] probabilities, double[] logValues) {
        double sum = 0;
        for (int i = 0; i < probabilities.length; i++) {
            if (probabilities[i] > 0) {
                sum += probabilities[i] * logValues[i];
            }
        }
        return sum;
    }

    public static double entropy(double[] probabilities) {
        double entropy = 0;
        for (double probability : probabilities) {
            if (probability > 0) {
                entropy -= probability * Math.log(probability);
            }
        }
        return entropy;
    }

    /** Subtracts the log of its total from a log table, and returns that; a table of total zero is left alone. */
    public static double normalizeLogs(double[] logValues) {
        double shift = shiftToZero(logValues);
        if (shift == Double.NEGATIVE_INFINITY) {
            return shift;
        }
        double total = 0;
        for (double value : logValues) {
            total += Math.exp(value);
        }
        double logTotal = Math.log(total);
        for (int i = 0; i < logValues.length; i++) {
            logValues[i] -= logTotal;
        }
        return shift + logTotal;
    }

    public static double[] exp(double[] logValues) {
        double[] values = new double[logValues.length];
        Arrays.setAll(values, i -> Math.exp(logValues[i]));
        return values;
    }

    /** Subtracts its largest entry from a log table, and returns that; a table of total zero is left alone. */
    static double shiftToZero(double[] logValues) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double value : logValues) {
            largest = Math.max(largest, value);
        }
        for (int i = 0; i < logValues.length && largest > Double.NEGATIVE_INFINITY; i++) {
            logValues[i] -= largest;
        }
        return largest;
    }
}
