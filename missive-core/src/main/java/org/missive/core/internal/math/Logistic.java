package org.missive.core.internal.math;

import java.util.Arrays;

/** The logistic function and its relatives, without overflow. */
public final class Logistic {
    private Logistic() {}

    public static double cdf(double x) {
        return 1 / (1 + Math.exp(-x));
    }

    public static double logit(double probability) {
        return Math.log(probability / (1 - probability));
    }

    /** log(1 + eˣ). */
    public static double softplus(double x) {
        return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
    }

    /** log Σ exp(values). */
    public static double logSumExp(double[] values) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            largest = Math.max(largest, value);
        }
        double sum = 0;
        for (double value : values) {
            sum += Math.exp(value - largest);
        }
        return largest + Math.log(sum);
    }

    /** Turns logarithms of weights into weights that sum to one. */
    public static double[] normalize(double[] logWeights) {
        double total = logSumExp(logWeights);
        double[] weights = new double[logWeights.length];
        Arrays.setAll(weights, i -> Math.exp(logWeights[i] - total));
        return weights;
    }
}
