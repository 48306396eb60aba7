package org.missive.core.internal.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;

/** A marginal given by its moments and its quantile function. */
public record QuantileMarginal(double mean, double sd, DoubleUnaryOperator quantiles) implements Marginal {
    /** The marginal of equally weighted draws. It sorts and keeps the array. */
    public static Marginal ofDraws(double[] draws) {
        Arrays.sort(draws);
        double mean = Vectors.sum(draws) / draws.length;
        double squares = 0;
        for (double draw : draws) {
            squares += (draw - mean) * (draw - mean);
        }
        return new QuantileMarginal(mean, Math.sqrt(squares / draws.length), probability -> {
            double place = Math.max(0, Math.min(probability * draws.length - 0.5, draws.length - 1));
            int below = (int) place;
            return draws[below] + (place - below) * (draws[Math.min(below + 1, draws.length - 1)] - draws[below]);
        });
    }

    /** The marginal of draws whose weights sum to one. */
    public static Marginal ofWeighted(double[] draws, double[] weights) {
        int[] order = IntStream.range(0, draws.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> draws[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        double mean = Vectors.dot(draws, weights);
        double squares = 0;
        for (int i = 0; i < draws.length; i++) {
            squares += weights[i] * (draws[i] - mean) * (draws[i] - mean);
        }
        return new QuantileMarginal(mean, Math.sqrt(squares), probability -> {
            int k = 0;
            for (double below = weights[order[0]]; below < probability && k + 1 < order.length; ) {
                below += weights[order[++k]];
            }
            return draws[order[k]];
        });
    }

    /** The marginal of a positive multiple of another. */
    public static Marginal scaled(Marginal marginal, double scale) {
        return new QuantileMarginal(scale * marginal.mean(), scale * marginal.sd(), p -> scale * marginal.quantile(p));
    }

    static double checked(double probability) {
        if (!(probability > 0 && probability < 1)) {
            throw new IllegalArgumentException("a quantile needs a probability between 0 and 1, not " + probability);
        }
        return probability;
    }

    @Override
    public double quantile(double probability) {
        return quantiles.applyAsDouble(checked(probability));
    }
}
