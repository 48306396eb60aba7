package org.missive.core.internal.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;

/** Gradients and information matrices by differences. An information matrix is minus the Hessian, stored by rows. */
public final class FiniteDifferences {
    /** A step that leaves the function's domain is reversed and halved, down to this share of it. */
    private static final double SHORTEST_RETRY = 1e-3;

    private FiniteDifferences() {}

    /** The first and second derivatives at a point. */
    public record Derivatives(double[] gradient, double[] information) {}

    /** The result of an evaluation that has a gradient. */
    public interface Evaluated {
        double[] gradient();
    }

    /** One column of the information, with the evaluation and the step that gave it. */
    public record Column<E>(double[] information, E moved, double step) {}

    /** A point with one coordinate moved. */
    public static double[] shifted(double[] point, int coordinate, double step) {
        double[] moved = point.clone();
        moved[coordinate] += step;
        return moved;
    }

    /** The gradient, by central differences. */
    public static double[] gradient(ToDoubleFunction<double[]> function, double[] point, double step) {
        double[] gradient = new double[point.length];
        Arrays.setAll(
                gradient,
                j -> (function.applyAsDouble(shifted(point, j, step))
                                - function.applyAsDouble(shifted(point, j, -step)))
                        / (2 * step));
        return gradient;
    }

    /** Central differences of a function whose value at the point is given, in units of each coordinate's step. */
    public static Derivatives ofValues(
            ToDoubleFunction<double[]> function, double[] point, double value, double[] steps, Workers workers) {
        int n = point.length;
        // For each pair, the changes along the sum of their steps: forwards above the diagonal, and backwards below it.
        List<Double> changes = workers.map(n * n + n, task -> {
            int i = task < n * n ? task / n : task - n * n;
            int j = task < n * n ? task % n : i;
            int sign = task < n * n && i <= j ? 1 : -1;
            double[] moved = shifted(point, i, sign * steps[i]);
            moved[j] = point[j] + sign * steps[j];
            return function.applyAsDouble(moved) - value;
        });
        double[] gradient = new double[n];
        double[] own = new double[n];
        Arrays.setAll(gradient, i -> 0.5 * (changes.get(i * n + i) - changes.get(n * n + i)));
        Arrays.setAll(own, i -> -(changes.get(i * n + i) + changes.get(n * n + i)));
        double[] information = new double[n * n];
        Arrays.setAll(
                information,
                at -> at / n == at % n
                        ? own[at / n]
                        : -0.5 * (changes.get(at) + changes.get(at % n * n + at / n) + own[at / n] + own[at % n]));
        return new Derivatives(gradient, information);
    }

    /** The information, by central differences of a gradient. */
    public static double[] ofGradients(UnaryOperator<double[]> gradient, double[] point, double step) {
        int n = point.length;
        double[] information = new double[n * n];
        for (int j = 0; j < n; j++) {
            double[] fall = Vectors.along(
                    gradient.apply(shifted(point, j, -step)), -1, gradient.apply(shifted(point, j, step)));
            System.arraycopy(Vectors.scaled(0.5 / step, fall), 0, information, j * n, n);
        }
        return Vectors.between(information, Matrices.transpose(information), 0.5);
    }

    /**
     * One column of the information, by a forward difference of a gradient that is null outside its domain.
     *
     * @throws NotPositiveDefiniteException if there is no gradient on either side
     */
    public static <E extends Evaluated> Column<E> column(
            Function<double[], @Nullable E> evaluate, double[] point, E atPoint, int coordinate, double step) {
        for (double length = step; Math.abs(length) > SHORTEST_RETRY * step; length *= -0.5) {
            E moved = evaluate.apply(shifted(point, coordinate, length));
            if (moved != null) {
                return new Column<>(
                        Vectors.scaled(1 / length, Vectors.along(atPoint.gradient(), -1, moved.gradient())),
                        moved,
                        length);
            }
        }
        throw new NotPositiveDefiniteException();
    }
}
