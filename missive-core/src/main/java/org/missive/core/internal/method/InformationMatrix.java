package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;

/** The information on held coefficients and then on the hyperparameters' coordinates, turned into covariances. */
final class InformationMatrix {
    /** A coordinate with less information than this is on the edge of its range, where it has no standard error. */
    static final double FLAT = 2e-3;

    private InformationMatrix() {}

    /** Inverts by sweeping, and leaves zeros for each coordinate whose own information is below its floor. */
    static double[] invert(double[] information, double[] floors) {
        int n = floors.length;
        List<Integer> kept = new ArrayList<>();
        double[] rest = information.clone();
        for (int j = 0; j < n; j++) {
            double pivot = rest[j * n + j];
            if (pivot > floors[j]) {
                kept.add(j);
                for (int a = j + 1; a < n; a++) {
                    for (int b = j + 1; b < n; b++) {
                        rest[a * n + b] -= rest[a * n + j] * rest[j * n + b] / pivot;
                    }
                }
            }
        }
        int[] indices = kept.stream().mapToInt(Integer::intValue).toArray();
        double[] inverse = Cholesky.inPlace(part(information, indices)).inverse();
        double[] covariance = new double[n * n];
        for (int k = 0; k < inverse.length; k++) {
            covariance[indices[k / indices.length] * n + indices[k % indices.length]] = inverse[k];
        }
        return covariance;
    }

    /** The result of a run, given the covariance of all its estimates. The held coefficients' part may be unusable. */
    static MaximumLikelihood.Result result(Run run, double[] coordinates, double[] covariance, boolean determined) {
        int n = Matrices.order(covariance);
        int leading = n - coordinates.length;
        return new MaximumLikelihood.Result(
                run,
                new Hyperposterior.Wald(
                        coordinates,
                        part(covariance, IntStream.range(leading, n).toArray())),
                part(covariance, IntStream.range(0, determined ? leading : 0).toArray()));
    }

    private static double[] part(double[] matrix, int[] indices) {
        int n = Matrices.order(matrix);
        double[] part = new double[indices.length * indices.length];
        Arrays.setAll(part, k -> matrix[indices[k / indices.length] * n + indices[k % indices.length]]);
        return part;
    }
}
