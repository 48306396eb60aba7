package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.basis.Subspaces;
import org.missive.regression.internal.variable.Moments;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * Curves on a common grid as a few principal components plus white noise, whose variance is the mean of the eigenvalues
 * left out (Tipping and Bishop 1999, "Probabilistic principal component analysis").
 *
 * @param variances the eigenvalues of the kept components, the greatest first
 */
record CurveComponents(double[] means, List<double[]> shapes, double[] variances, double noise) {

    static CurveComponents of(TrainingRows rows, TrainingRows.Summary<List<double[]>> columns, int count) {
        double[] means = Arrays.stream(rows.moments(
                        frame -> columns.of(frame).stream().map(Moments::of).toArray(Moments[]::new)))
                .mapToDouble(Moments::mean)
                .toArray();
        int points = means.length;
        double divisor = Math.sqrt(rows.count() - 1.0);
        Matrices.Spectrum spectrum = Matrices.spectrum(rows.sums(frame -> {
            List<double[]> centred = new ArrayList<>();
            columns.of(frame)
                    .forEach(column -> centred.add(Moments.standardize(column, means[centred.size()], divisor)));
            return Subspaces.products(centred, UnaryOperator.identity());
        }));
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
