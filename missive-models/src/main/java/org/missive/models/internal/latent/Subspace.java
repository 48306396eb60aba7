package org.missive.models.internal.latent;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;

/** Probabilistic PCA by maximum likelihood, in the closed form of Tipping and Bishop (1999), "Probabilistic principal component analysis". */
public record Subspace(double[] mean, double[][] loadings, double noise) {
    private static final double LEAST_VARIANCE_SHARE = 0.1; // of the noise's, for a direction to count

    /** Takes complete rows, and the least noise variance. */
    public static Subspace of(List<double[]> rows, int dimension, double leastNoise) {
        int order = rows.get(0).length;
        double[] mean = new double[order];
        rows.forEach(row -> Vectors.addScaled(mean, 1.0 / rows.size(), row));
        double[] covariance =
                squares(rows.stream().map(row -> Vectors.along(row, -1, mean)).toArray(double[][]::new), order);
        Matrices.Spectrum spectrum = Matrices.spectrum(Vectors.scaled(1.0 / rows.size(), covariance));
        double noise = Math.max(
                leastNoise,
                Arrays.stream(spectrum.values(), 0, order - dimension).average().orElse(0));
        double[][] loadings = new double[dimension][];
        Arrays.setAll(
                loadings,
                k -> Vectors.scaled(
                        Math.sqrt(Math.max(spectrum.values()[order - 1 - k] - noise, 1e-3 * noise)),
                        spectrum.vectors()[order - 1 - k]));
        return new Subspace(mean, loadings, noise);
    }

    /** The sum of each vector times its own transpose. */
    public static double[] squares(double[][] vectors, int order) {
        double[] sum = new double[order * order];
        for (double[] vector : vectors) {
            for (int i = 0; i < order; i++) {
                for (int j = 0; j < order; j++) {
                    sum[i * order + j] += vector[i] * vector[j];
                }
            }
        }
        return sum;
    }

    public double[] covariance() {
        return Vectors.along(squares(loadings, mean.length), noise, Matrices.identity(mean.length));
    }

    /** The same Gaussian with orthogonal loadings, longest first, less those whose variance is under a tenth of the noise's. */
    public Subspace pruned() {
        Matrices.Spectrum spectrum = Matrices.spectrum(squares(loadings, mean.length));
        double[][] kept = IntStream.iterate(
                        mean.length - 1, k -> k >= 0 && spectrum.values()[k] > LEAST_VARIANCE_SHARE * noise, k -> k - 1)
                .mapToObj(k -> Vectors.scaled(Math.sqrt(spectrum.values()[k]), spectrum.vectors()[k]))
                .toArray(double[][]::new);
        return new Subspace(mean, kept, noise);
    }
}
