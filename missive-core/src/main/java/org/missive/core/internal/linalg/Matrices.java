package org.missive.core.internal.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Operations on small square matrices, each a flat row-major array. */
public final class Matrices {
    private static final double ZERO_ENTRY = 1e-6; // of a unit vector, whose sign rounding may have set

    /** What an eigendecomposition is to find. */
    private enum Eigen {
        VECTORS_TOO,
        VALUES
    }

    private Matrices() {}

    /** Eigenvalues in increasing order, and the matching unit eigenvectors. */
    public record Spectrum(double[] values, double[][] vectors) {
        /** Turns independent standard normal values into ones with this covariance, which may be singular. */
        public double[] colour(double[] white) {
            double[] coloured = new double[white.length];
            for (int k = 0; k < white.length; k++) {
                Vectors.addScaled(coloured, white[k] * Math.sqrt(Math.max(values[k], 0)), vectors[k]);
            }
            return coloured;
        }
    }

    public static int order(double[] matrix) {
        return (int) Math.round(Math.sqrt(matrix.length));
    }

    public static double[] diagonal(double[] entries) {
        int n = entries.length;
        double[] matrix = new double[n * n];
        for (int i = 0; i < n; i++) {
            matrix[i * n + i] = entries[i];
        }
        return matrix;
    }

    public static double[] identity(int n) {
        return diagonal(Vectors.filled(n, 1));
    }

    /** Multiplies a matrix with as many columns as the vector has entries by that vector. */
    public static double[] apply(double[] matrix, double[] vector) {
        int n = vector.length;
        double[] result = new double[n == 0 ? 0 : matrix.length / n];
        int i = 0;
        // Four rows at once, so that no sum waits for its own last term.
        for (int at = 0; i + 3 < result.length; i += 4, at += 4 * n) {
            double first = 0;
            double second = 0;
            double third = 0;
            double fourth = 0;
            for (int j = 0; j < n; j++) {
                first += matrix[at + j] * vector[j];
                second += matrix[at + n + j] * vector[j];
                third += matrix[at + 2 * n + j] * vector[j];
                fourth += matrix[at + 3 * n + j] * vector[j];
            }
            result[i] = first;
            result[i + 1] = second;
            result[i + 2] = third;
            result[i + 3] = fourth;
        }
        for (; i < result.length; i++) {
            for (int j = 0; j < n; j++) {
                result[i] += matrix[i * n + j] * vector[j];
            }
        }
        return result;
    }

    public static double[] product(double[] a, double[] b) {
        int n = order(a);
        DMatrixRMaj result = new DMatrixRMaj(n, n);
        CommonOps_DDRM.mult(DMatrixRMaj.wrap(n, n, a), DMatrixRMaj.wrap(n, n, b), result);
        return result.data;
    }

    /** Returns AMAᵀ for a symmetric M. */
    public static double[] sandwich(double[] a, double[] symmetric) {
        double[] product = product(product(a, symmetric), transpose(a));
        mirror(product, order(a));
        return product;
    }

    public static double[] transpose(double[] matrix) {
        int n = order(matrix);
        return CommonOps_DDRM.transpose(DMatrixRMaj.wrap(n, n, matrix), null).data;
    }

    /** Copies the upper triangle onto the lower. */
    public static void mirror(double[] matrix, int n) {
        mirror(matrix, n, n, 1);
    }

    /** Copies the lower triangle onto the upper. */
    static void mirrorLower(double[] matrix, int n) {
        mirror(matrix, n, 1, n);
    }

    private static void mirror(double[] matrix, int n, int rowStep, int columnStep) {
        int tile = 32;
        for (int left = 0; left < n; left += tile) {
            for (int i = 0; i < Math.min(left + tile, n); i++) {
                copyRun(matrix, i, Math.max(left, i + 1), Math.min(left + tile, n), rowStep, columnStep);
            }
        }
    }

    private static void copyRun(double[] matrix, int i, int from, int to, int rowStep, int columnStep) {
        for (int j = from; j < to; j++) {
            matrix[j * rowStep + i * columnStep] = matrix[i * rowStep + j * columnStep];
        }
    }

    /** The eigenvalues of a symmetric matrix, in increasing order. */
    public static double[] eigenvalues(double[] symmetric) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(symmetric, Eigen.VALUES);
        double[] values = new double[order(symmetric)];
        Arrays.setAll(values, k -> eigen.getEigenvalue(k).real);
        Arrays.sort(values);
        return values;
    }

    private static EigenDecomposition_F64<DMatrixRMaj> decompose(double[] symmetric, Eigen wanted) {
        int n = order(symmetric);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, wanted == Eigen.VECTORS_TOO, true);
        if (!eigen.decompose(DMatrixRMaj.wrap(n, n, symmetric.clone()))) {
            throw new NotPositiveDefiniteException();
        }
        return eigen;
    }

    /** Decomposes a symmetric matrix. Each eigenvector's first sizeable entry is positive, so signs are repeatable. */
    public static Spectrum spectrum(double[] symmetric) {
        int n = order(symmetric);
        EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(symmetric, Eigen.VECTORS_TOO);
        Integer[] order = new Integer[n];
        Arrays.setAll(order, i -> i);
        Arrays.sort(order, Comparator.comparingDouble(i -> eigen.getEigenvalue(i).real));
        double[] values = new double[n];
        double[][] vectors = new double[n][];
        for (int k = 0; k < n; k++) {
            values[k] = eigen.getEigenvalue(order[k]).real;
            double[] vector = Objects.requireNonNull(eigen.getEigenVector(order[k])).data;
            int lead = 0;
            while (lead < n - 1 && Math.abs(vector[lead]) < ZERO_ENTRY) {
                lead++;
            }
            vectors[k] = Vectors.scaled(Math.signum(vector[lead]), vector);
        }
        return new Spectrum(values, vectors);
    }
}
