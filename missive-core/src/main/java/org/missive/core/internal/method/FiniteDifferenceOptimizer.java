package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.missive.core.Outcome;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.numerics.FiniteDifferences;
import org.missive.core.internal.util.Workers;

/**
 * Maximizes a function that has no gradient of its own, by quasi-Newton steps on central differences. The arguments must be
 * scaled so that the curvature is roughly one or less.
 */
final class FiniteDifferenceOptimizer {
    // In rough standard errors: a difference well above the function's noise, and a step within which it is near
    // quadratic.
    private static final double DIFFERENCE = 0.01;
    private static final double LONGEST_STEP = 2;

    /** Quasi-Newton steps converge in a few for each dimension; this many means that they will not. */
    private static final int MOST_STEPS = 200;

    /** A step is cut to a third at most so often, which leaves it shorter than the difference. */
    private static final int MOST_BACKTRACKS = 10;

    /** Rounding may end the search early, which does no harm within this gain: a hundredth of a standard error. */
    private static final double CONVERGED_GAIN = 1e-4;

    private final ToDoubleFunction<double[]> function;

    /** Where a search ended, and the value after each step. */
    record Optimum(double[] place, List<Double> trace, Outcome outcome) {}

    FiniteDifferenceOptimizer(ToDoubleFunction<double[]> function) {
        this.function = function;
    }

    /** Steps until the predicted gain is below the tolerance. */
    Optimum maximize(double[] start, double tolerance) {
        double[] place = start;
        double value = function.applyAsDouble(place);
        double[] gradient = FiniteDifferences.gradient(function, place, DIFFERENCE);
        double[] metric = Matrices.identity(place.length);
        List<Double> trace = new ArrayList<>(List.of(value));
        double predictedGain = Double.POSITIVE_INFINITY;
        while (trace.size() < MOST_STEPS) {
            double[] direction = Matrices.apply(metric, gradient);
            predictedGain = 0.5 * Vectors.dot(direction, gradient);
            if (!(predictedGain > tolerance)) {
                break;
            }
            double length = Math.min(1, LONGEST_STEP / Vectors.maxAbs(direction));
            double next = function.applyAsDouble(Vectors.along(place, length, direction));
            for (int attempt = 0; attempt < MOST_BACKTRACKS && !(next > value); attempt++) {
                length /= 3;
                next = function.applyAsDouble(Vectors.along(place, length, direction));
            }
            if (!(next > value)) {
                break;
            }
            place = Vectors.along(place, length, direction);
            double[] before = gradient;
            gradient = FiniteDifferences.gradient(function, place, DIFFERENCE);
            HyperparameterOptimizer.learn(metric, Vectors.scaled(length, direction), before, gradient);
            value = next;
            trace.add(value);
        }

        return new Optimum(
                place,
                trace,
                predictedGain < CONVERGED_GAIN
                        ? new Outcome.Converged(trace.size())
                        : new Outcome.NotConverged(trace.size(), predictedGain));
    }

    /** Minus the matrix of second derivatives, by differences over a given step. */
    double[] information(double[] place, double step) {
        double[] inSteps = FiniteDifferences.ofValues(
                        function,
                        place,
                        function.applyAsDouble(place),
                        Vectors.filled(place.length, step),
                        Workers.SERIAL)
                .information();
        return Vectors.scaled(1 / (step * step), inSteps);
    }
}
