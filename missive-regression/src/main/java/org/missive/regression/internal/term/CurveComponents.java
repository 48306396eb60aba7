package org.missive.regression.internal.term;

import java.io.Serializable;
import java.util.List;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.basis.Subspaces;

/**
 * Curves on a common grid as a mean, a few shapes with independent standard normal scores, and white noise (Tipping and
 * Bishop 1999, "Probabilistic principal component analysis"). A curve is an array with NaN in its gaps.
 */
final class CurveComponents implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] means;
    private final double[][] loadings;
    private final double noise;
    private final double[] precision;
    private final double[] covariance;

    /** A curve's scores given its values. The covariance of every curve with no gap is one and the same array. */
    record Scores(double[] mean, double[] covariance) {}

    /**
     * Takes the parameters.
     *
     * @param loadings for each point of the grid, the value of every shape
     * @param noise the variance of a measurement
     */
    CurveComponents(double[] means, List<double[]> loadings, double noise) {
        this.means = means;
        this.loadings = loadings.toArray(double[][]::new);
        this.noise = noise;
        precision = Matrices.identity(count());
        loadings.forEach(loading -> addOuter(precision, 1 / noise, loading));
        covariance = Cholesky.of(precision).inverse();
    }

    static void addOuter(double[] matrix, double scale, double[] vector) {
        for (int a = 0, at = 0; a < vector.length; a++) {
            for (int b = 0; b < vector.length; b++, at++) {
                matrix[at] += scale * vector[a] * vector[b];
            }
        }
    }

    int count() {
        return loadings[0].length;
    }

    double noise() {
        return noise;
    }

    /** The covariance of the scores of a curve with no gap. */
    double[] completeCovariance() {
        return covariance;
    }

    Scores scores(double[] curve) {
        double[] shift = new double[count()];
        double[] own = precision;
        for (int point = 0; point < curve.length; point++) {
            if (Double.isNaN(curve[point])) {
                own = own == precision ? precision.clone() : own;
                addOuter(own, -1 / noise, loadings[point]);
            } else {
                Vectors.addScaled(shift, (curve[point] - means[point]) / noise, loadings[point]);
            }
        }
        double[] spread = own == precision ? covariance : Cholesky.inPlace(own).inverse();
        return new Scores(Matrices.apply(spread, shift), spread);
    }

    /** The root mean square of the leading principal component over the curves and the grid. */
    double size() {
        double[] values = Matrices.eigenvalues(precision);
        return Math.sqrt(values[values.length - 1] * noise / means.length);
    }

    /** The weights on the scores that give a weighted sum of a curve's departures from the mean. */
    double[] project(double[] weights) {
        return Subspaces.combine(List.of(loadings), weights);
    }

    JsonObject json() {
        return new JsonObject()
                .put("means", means)
                .put("loadings", List.of(loadings))
                .put("noise", noise);
    }

    static CurveComponents read(JsonObject json) {
        return new CurveComponents(json.numbers("means"), json.rows("loadings"), json.number("noise"));
    }
}
