package org.missive.core.internal.exact;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;

/**
 * Importance weights whose largest are replaced by quantiles of a generalized Pareto distribution (Vehtari, Simpson,
 * Gelman, Yao and Gabry 2024, "Pareto smoothed importance sampling").
 *
 * @param weights they sum to one
 * @param shape the tail's shape k; above 0.7 the weights cannot be relied on
 */
record ParetoSmoothing(double[] weights, double shape) {
    public static ParetoSmoothing of(double[] logWeights) {
        double[] weights = Logistic.normalize(logWeights);
        int[] order = IntStream.range(0, weights.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> weights[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        int tail = (int) Math.min(0.2 * weights.length, 3 * Math.sqrt(weights.length));
        int first = weights.length - tail;
        double threshold = weights[order[first - 1]];
        double[] excesses = new double[tail];
        Arrays.setAll(excesses, i -> weights[order[first + i]] - threshold);
        if (!(excesses[tail / 4] > 0)) {
            return new ParetoSmoothing(weights, threshold > 0 ? 0 : Double.POSITIVE_INFINITY);
        }
        double rate = rate(excesses);
        double shape = shape(excesses, rate);
        double scale = shape / rate;
        // The paper's weak prior, worth ten draws at one half, steadies the shape of a short tail.
        shape = (tail * shape + 5) / (tail + 10);
        for (int i = 0; i < tail; i++) {
            double quantile = scale * Math.expm1(-shape * Math.log1p(-(i + 0.5) / tail)) / shape;
            weights[order[first + i]] = threshold + Math.min(quantile, excesses[tail - 1]);
        }
        return new ParetoSmoothing(Vectors.scaled(1 / Vectors.sum(weights), weights), shape);
    }

    /** The posterior mean of shape / scale, on the grid of Zhang and Stephens (2009). */
    private static double rate(double[] sorted) {
        double[] rates = new double[30 + (int) Math.sqrt(sorted.length)];
        double[] logLikelihoods = new double[rates.length];
        for (int j = 0; j < rates.length; j++) {
            rates[j] = (Math.sqrt(rates.length / (j + 0.5)) - 1) / (3 * sorted[sorted.length / 4])
                    - 1 / sorted[sorted.length - 1];
            double shape = shape(sorted, rates[j]);
            logLikelihoods[j] = sorted.length * (Math.log(rates[j] / shape) - shape - 1);
        }
        return Vectors.dot(rates, Logistic.normalize(logLikelihoods));
    }

    private static double shape(double[] excesses, double rate) {
        return Arrays.stream(excesses)
                .map(excess -> Math.log1p(rate * excess))
                .average()
                .orElseThrow();
    }
}
