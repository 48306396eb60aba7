package org.missive.core.internal.node;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;

/**
 * Unconstrained coordinates of a covariance matrix: the log standard deviations, then the inverse hyperbolic tangents
 * of the canonical partial correlations, row by row. Posteriors are close to Gaussian in them.
 */
public final class CovarianceCoordinates {
    private CovarianceCoordinates() {}

    public static int dimension(int order) {
        return order * (order + 1) / 2;
    }

    public static Cholesky toFactor(double[] coordinates, int order) {
        double[] lower = new double[order * order];
        for (int i = 0, at = order; i < order; i++) {
            double remaining = Math.exp(coordinates[i]);
            for (int j = 0; j < i; j++, at++) {
                lower[i * order + j] = remaining * Math.tanh(coordinates[at]);
                remaining /= Math.cosh(coordinates[at]);
            }
            lower[i * order + i] = remaining;
        }
        return Cholesky.fromLower(lower);
    }

    public static double[] of(Cholesky factor) {
        int order = factor.order();
        double[] coordinates = new double[dimension(order)];
        for (int i = 0; i < order; i++) {
            double remaining = factor.get(i, i);
            for (int j = i - 1; j >= 0; j--) {
                double entry = factor.get(i, j);
                double whole = Math.hypot(remaining, entry);
                coordinates[order + i * (i - 1) / 2 + j] =
                        Math.signum(entry) * Math.log((whole + Math.abs(entry)) / remaining);
                remaining = whole;
            }
            coordinates[i] = Math.log(remaining);
        }
        return coordinates;
    }

    /** The log Jacobian of the map from coordinates to the matrix's distinct entries. */
    static double logJacobian(double[] coordinates, int order) {
        double sum = order * Math.log(2);
        for (int i = 0, at = order; i < order; i++) {
            sum += (order + 1) * coordinates[i];
            for (int j = 0; j < i; j++, at++) {
                sum -= (order - j) * Math.log(Math.cosh(coordinates[at]));
            }
        }
        return sum;
    }

    static double[] logJacobianGradient(double[] coordinates, int order) {
        double[] gradient = new double[coordinates.length];
        for (int i = 0, at = order; i < order; i++) {
            gradient[i] = order + 1;
            for (int j = 0; j < i; j++, at++) {
                gradient[at] = -(order - j) * Math.tanh(coordinates[at]);
            }
        }
        return gradient;
    }

    /** Carries a gradient in the entries of the Cholesky factor over to the coordinates. */
    static double[] pullBack(double[] factorGradient, Cholesky factor) {
        int order = factor.order();
        double[] coordinates = of(factor);
        double[] gradient = new double[coordinates.length];
        for (int i = 0; i < order; i++) {
            double later = factorGradient[i * order + i] * factor.get(i, i);
            double remaining = factor.get(i, i);
            for (int j = i - 1; j >= 0; j--) {
                int at = order + i * (i - 1) / 2 + j;
                double cosh = Math.cosh(coordinates[at]);
                gradient[at] = factorGradient[i * order + j] * remaining / cosh - Math.tanh(coordinates[at]) * later;
                later += factorGradient[i * order + j] * factor.get(i, j);
                remaining *= cosh;
            }
            gradient[i] = later;
        }
        return gradient;
    }

    /** The derivative of the matrix's inverse in each coordinate, by central differences. */
    public static List<double[]> precisionSlopes(Cholesky factor) {
        double step = 1e-4;
        double[] coordinates = of(factor);
        List<double[]> slopes = new ArrayList<>();
        for (int i = 0; i < coordinates.length; i++) {
            double[] moved = coordinates.clone();
            moved[i] += step;
            double[] above = toFactor(moved, factor.order()).inverse();
            moved[i] -= 2 * step;
            slopes.add(Vectors.scaled(
                    0.5 / step,
                    Vectors.along(above, -1, toFactor(moved, factor.order()).inverse())));
        }
        return slopes;
    }
}
