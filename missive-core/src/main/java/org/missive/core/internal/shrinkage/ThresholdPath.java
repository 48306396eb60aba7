package org.missive.core.internal.shrinkage;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;

/**
 * Minimizes ½ uᵀQu − rᵀu + Σⱼ penalty(√Qⱼⱼ |uⱼ|; λ) by coordinate descent, lowering λ step by step from where all
 * coefficients are zero. Each solution starts the next, which also picks one minimum when there are several.
 */
public final class ThresholdPath {
    private static final double STEP = 0.95;
    private static final double LEAST_LAMBDA = 0.05;
    private static final int MOST_SWEEPS = 2000;

    /** A criterion this far above its best will not come back. */
    private static final double HOPELESS = 50;

    private final double[] precision;
    private final double[] shift;
    private final Threshold threshold;
    private final double[] units;
    private final double[] values;
    private final double[] residuals;

    /** A solution. */
    public record Estimate(double[] values, double lambda) {}

    /** Starts a path, which serves one question. */
    public ThresholdPath(double[] precision, double[] shift, Threshold threshold) {
        this.precision = precision;
        this.shift = shift;
        this.threshold = threshold;
        int n = shift.length;
        double[] diagonal =
                IntStream.range(0, n).mapToDouble(j -> precision[j * n + j]).toArray();
        double unseen = 1e-7 * Math.max(Vectors.maxAbs(diagonal), 1);
        units = Arrays.stream(diagonal)
                .map(size -> size > unseen ? 1 / Math.sqrt(size) : 0)
                .toArray();
        values = new double[n];
        residuals = shift.clone();
    }

    public Estimate at(double lambda) {
        for (double above = top(); above > lambda; above *= STEP) {
            descend(above);
        }
        descend(lambda);
        return new Estimate(values.clone(), lambda);
    }

    /** The solution with the least deviance plus a charge for its degrees of freedom. */
    public Estimate best(DoubleUnaryOperator charge) {
        Estimate best = new Estimate(values.clone(), top());
        double least = 0;
        for (double lambda = best.lambda(); lambda > LEAST_LAMBDA; lambda *= STEP) {
            descend(lambda);
            double degrees = 0;
            for (int j = 0; j < values.length; j++) {
                degrees += values[j] == 0 ? 0 : threshold.degrees(values[j] / units[j], lambda);
            }
            double criterion =
                    charge.applyAsDouble(degrees) - Vectors.dot(values, shift) - Vectors.dot(values, residuals);
            if (criterion < least) {
                least = criterion;
                best = new Estimate(values.clone(), lambda);
            } else if (criterion > least + HOPELESS) {
                break;
            }
        }
        return best;
    }

    /** The first λ of a fixed ladder at which all coefficients are zero. */
    private double top() {
        double largest = IntStream.range(0, shift.length)
                .mapToDouble(j -> Math.abs(shift[j]) * units[j])
                .reduce(1, Math::max);
        return Math.pow(STEP, Math.floor(Math.log(largest) / Math.log(STEP)));
    }

    private void descend(double lambda) {
        int n = values.length;
        double largest = 1;
        for (int sweep = 0; sweep < MOST_SWEEPS && largest > 1e-6; sweep++) {
            Workers.checkInterrupted();
            largest = 0;
            for (int j = 0; j < n; j++) {
                double unit = units[j];
                double next = unit == 0 ? 0 : unit * threshold.apply(values[j] / unit + unit * residuals[j], lambda);
                double change = next - values[j];
                if (change != 0) {
                    values[j] = next;
                    largest = Math.max(largest, Math.abs(change) / unit);
                    for (int k = 0; k < n; k++) {
                        residuals[k] -= change * precision[j * n + k];
                    }
                }
            }
        }
    }
}
