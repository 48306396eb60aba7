package org.missive.regression.internal.basis;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.variable.Moments;

/**
 * The mixed-model form of a cubic spline with penalty ∫f″², for x in units of its standard deviation: a constant, a
 * straight line, and curves whose coefficients u have ∫f″² = ‖u‖². Each is given by its B-spline coefficients.
 *
 * <p>The second derivative is piecewise linear, so the curves come from integrating it twice. That is exact however
 * uneven the knots are, which an eigendecomposition of the penalty is not.
 *
 * @param line centred over the data, with unit variance
 * @param curves orthogonal, over the data, to the constant and the line
 */
public record OSullivan(double[] line, List<double[]> curves) {
    public static OSullivan of(CubicSplines splines, double[] x) {
        Moments moments = Moments.of(x);
        int size = splines.size();
        double[] line = new double[size];
        for (int i = 0; i < size; i++) {
            for (int k = 1; k <= 3; k++) {
                line[i] += (splines.knot(i + k) - moments.mean()) / (3 * moments.sd());
            }
        }
        double[] means = new double[size];
        double[] slopes = new double[size];
        project(splines, x, moments, means, slopes);
        Cholesky mass = Cholesky.inPlace(massMatrix(splines.knots(), moments.sd()));
        List<double[]> curves = new ArrayList<>();
        for (int j = 0; j < size - 2; j++) {
            double[] curvatures = new double[size - 2];
            curvatures[j] = 1;
            mass.solveUpper(curvatures);
            double[] curve = integrateTwice(splines, curvatures, moments.sd());
            double level = Vectors.dot(means, curve) / x.length;
            Vectors.addScaled(curve, -Vectors.dot(slopes, curve) / (x.length - 1), line);
            curves.add(Moments.standardize(curve, level, 1));
        }
        return new OSullivan(line, curves);
    }

    /** The root mean square, over the knots, of a curve whose coefficients are standard normal. */
    public double amplitude(CubicSplines splines) {
        double squares = 0;
        for (double knot : splines.knots()) {
            SparseVector values = splines.at(knot, 0);
            for (double[] curve : curves) {
                squares += Math.pow(values.dot(curve), 2);
            }
        }
        return Math.sqrt(squares / splines.knots().length);
    }

    /** Sums each spline over the data, alone and times standardized x. */
    private static void project(CubicSplines splines, double[] x, Moments moments, double[] sums, double[] products) {
        double[] values = new double[4];
        double scale = 1 / moments.sd();
        for (double point : x) {
            int first = splines.evaluate(point, values, 0);
            double standard = (point - moments.mean()) * scale;
            for (int k = 0; k < 4; k++) {
                sums[first + k] += values[k];
                products[first + k] += values[k] * standard;
            }
        }
    }

    /** The matrix M for which ∫g² = γᵀMγ, where g is linear between its values γ at the knots. */
    private static double[] massMatrix(double[] knots, double unit) {
        int n = knots.length;
        double[] mass = new double[n * n];
        for (int k = 0; k + 1 < n; k++) {
            double width = (knots[k + 1] - knots[k]) / unit;
            mass[k * n + k] += width / 3;
            mass[(k + 1) * n + k + 1] += width / 3;
            mass[k * n + k + 1] = width / 6;
        }
        Matrices.mirror(mass, n);
        return mass;
    }

    private static double[] integrateTwice(CubicSplines splines, double[] curvatures, double unit) {
        double[] coefficients = new double[splines.size()];
        double slope = 0;
        for (int i = 2; i < coefficients.length; i++) {
            slope += curvatures[i - 2] * (splines.knot(i + 2) - splines.knot(i)) / (2 * unit);
            coefficients[i] = coefficients[i - 1] + slope * (splines.knot(i + 3) - splines.knot(i)) / (3 * unit);
        }
        return coefficients;
    }
}
