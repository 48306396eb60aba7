package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.missive.core.Outcome;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;

/**
 * Climbs a function that has no gradient of its own, by quasi-Newton steps on central differences. The arguments must be
 * scaled so that the curvature is roughly one or less.
 */
final class Search {
    private static final double DIFFERENCE = 0.01;
    private static final double LONGEST_STEP = 2;
    private static final int MOST_STEPS = 200;

    private final ToDoubleFunction<double[]> function;

    /** Where a climb ended, and the height after each step. */
    record Top(double[] place, List<Double> trace, Outcome outcome) {}

    Search(ToDoubleFunction<double[]> function) {
        this.function = function;
    }

    /** Climbs until a step promises less than the tolerance. */
    Top climb(double[] start, double tolerance) {
        double[] place = start;
        double height = function.applyAsDouble(place);
        double[] gradient = gradient(place);
        double[] metric = Matrices.identity(place.length);
        List<Double> trace = new ArrayList<>(List.of(height));
        double promise = Double.POSITIVE_INFINITY;
        while (trace.size() < MOST_STEPS) {
            double[] direction = Matrices.apply(metric, gradient);
            promise = 0.5 * Vectors.dot(direction, gradient);
            if (!(promise > tolerance)) {
                break;
            }
            double length = Math.min(1, LONGEST_STEP / Vectors.maxAbs(direction));
            double next = function.applyAsDouble(Vectors.along(place, length, direction));
            for (int attempt = 0; attempt < 10 && !(next > height); attempt++) {
                length /= 3;
                next = function.applyAsDouble(Vectors.along(place, length, direction));
            }
            if (!(next > height)) {
                break;
            }
            place = Vectors.along(place, length, direction);
            double[] before = gradient;
            gradient = gradient(place);
            Ascent.learn(metric, Vectors.scaled(length, direction), before, gradient);
            height = next;
            trace.add(height);
        }
        // Rounding may end the climb early, which does no harm within a hundredth of a standard error of the top.
        return new Top(
                place,
                trace,
                promise < 1e-4 ? new Outcome.Converged(trace.size()) : new Outcome.NotConverged(trace.size(), promise));
    }

    /** Minus the matrix of second derivatives, by differences over a given step. */
    double[] curvature(double[] place, double step) {
        int n = place.length;
        double twice = 2 * function.applyAsDouble(place);
        double[] curvature = new double[n * n];
        for (int i = n - 1; i >= 0; i--) {
            for (int j = i; j < n; j++) {
                double[] move = new double[n];
                move[i] = step;
                move[j] = step;
                double bend = (twice
                                - function.applyAsDouble(Vectors.along(place, 1, move))
                                - function.applyAsDouble(Vectors.along(place, -1, move)))
                        / (step * step);
                curvature[i * n + j] = i == j ? bend : 0.5 * (bend - curvature[i * n + i] - curvature[j * n + j]);
            }
        }
        Matrices.mirror(curvature, n);
        return curvature;
    }

    /** A place with one coordinate moved. */
    static double[] nudged(double[] place, int coordinate, double step) {
        double[] moved = place.clone();
        moved[coordinate] += step;
        return moved;
    }

    private double[] gradient(double[] place) {
        double[] gradient = new double[place.length];
        Arrays.setAll(
                gradient,
                j -> (function.applyAsDouble(nudged(place, j, DIFFERENCE))
                                - function.applyAsDouble(nudged(place, j, -DIFFERENCE)))
                        / (2 * DIFFERENCE));
        return gradient;
    }
}
