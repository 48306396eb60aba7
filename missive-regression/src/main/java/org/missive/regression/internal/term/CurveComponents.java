package org.missive.regression.internal.term;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.basis.Subspaces;
import org.missive.regression.internal.variable.Moments;

/**
 * Curves on a common grid as a few principal components plus white noise, whose variance is the mean of the eigenvalues
 * left out (Tipping and Bishop 1999, "Probabilistic principal component analysis").
 *
 * @param variances the eigenvalues of the kept components, the greatest first
 */
record CurveComponents(double[] means, List<double[]> shapes, double[] variances, double noise) {

    static CurveComponents of(List<double[]> columns, int count) {
        int rows = columns.get(0).length;
        int points = columns.size();
        double[] means = columns.stream()
                .mapToDouble(column -> Moments.of(column).mean())
                .toArray();
        List<double[]> centred = IntStream.range(0, points)
                .mapToObj(j -> Moments.standardize(columns.get(j), means[j], Math.sqrt(rows - 1.0)))
                .toList();
        Matrices.Spectrum spectrum = Subspaces.spectrum(centred, UnaryOperator.identity());
        double[] variances = new double[count];
        Arrays.setAll(variances, k -> spectrum.values()[points - 1 - k]);
        List<double[]> shapes = IntStream.range(0, count)
                .mapToObj(k -> spectrum.vectors()[points - 1 - k])
                .toList();
        double noise =
                Arrays.stream(spectrum.values(), 0, points - count).average().orElse(0);
        return new CurveComponents(means, shapes, variances, Math.max(noise, 0));
    }

    /** The root mean square of the leading component over the curves and the grid. */
    double size() {
        return Math.sqrt(variances[0] / means.length);
    }

    /** The weights on a noisy curve that give the conditional mean of the given weights on the true one. */
    double[] denoised(double[] weights) {
        double[] scores = new double[variances.length];
        Arrays.setAll(
                scores,
                k -> variances[k] > noise ? (1 - noise / variances[k]) * Vectors.dot(shapes.get(k), weights) : 0);
        return Subspaces.combine(shapes, scores);
    }

    /** The variance over the curves of a combination of their kept components. */
    double variance(double[] weights) {
        return IntStream.range(0, variances.length)
                .mapToDouble(k -> variances[k] * Math.pow(Vectors.dot(shapes.get(k), weights), 2))
                .sum();
    }
}
