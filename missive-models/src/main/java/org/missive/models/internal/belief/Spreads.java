package org.missive.models.internal.belief;

import java.util.stream.IntStream;
import org.missive.core.Marginal;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.term.Tails;

/** Marginals in closed form. */
public final class Spreads {
    private Spreads() {}

    public static Marginal point(double value) {
        return new QuantileMarginal(value, 0, probability -> value);
    }

    public static Marginal gaussian(double mean, double variance) {
        return new QuantileMarginal(
                mean, Math.sqrt(variance), probability -> mean + Math.sqrt(variance) * Normal.quantile(probability));
    }

    static Marginal beta(double first, double second) {
        double total = first + second;
        return of(
                Law.BETA, new double[] {first, second}, first / total, first * second / (total * total * (total + 1)));
    }

    static Marginal gamma(double shape, double rate) {
        return of(Law.GAMMA, new double[] {shape, rate}, shape / rate, shape / (rate * rate));
    }

    private static Marginal of(Law law, double[] parameters, double mean, double variance) {
        return new QuantileMarginal(
                mean,
                Math.sqrt(variance),
                probability -> Tails.quantile(law, parameters, 0, Double.POSITIVE_INFINITY, probability));
    }

    /** The marginal of consecutive whole numbers. */
    public static Marginal discrete(int lowest, double[] probabilities) {
        double mean = IntStream.range(0, probabilities.length)
                .mapToDouble(k -> k * probabilities[k])
                .sum();
        double variance = IntStream.range(0, probabilities.length)
                .mapToDouble(k -> (k - mean) * (k - mean) * probabilities[k])
                .sum();
        return new QuantileMarginal(lowest + mean, Math.sqrt(variance), probability -> {
            int k = 0;
            for (double below = probabilities[0];
                    below < probability && k < probabilities.length - 1;
                    below += probabilities[k]) {
                k++;
            }
            return lowest + k;
        });
    }
}
