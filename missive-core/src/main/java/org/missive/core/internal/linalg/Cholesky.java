package org.missive.core.internal.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.missive.core.internal.util.Workers;

/** The factor L of a dense positive definite matrix L Lᵀ: by EJML when small, by OpenBLAS when large. */
public final class Cholesky {
    /** From this order on, a few factorizations repay the time that loading OpenBLAS takes. */
    public static final int NATIVE_ORDER = 350;

    private final double[] lower;
    private final int order;

    private Cholesky(double[] lower, int order) {
        this.lower = lower;
        this.order = order;
    }

    /** Factors a symmetric matrix, leaving it unchanged. */
    public static Cholesky of(double[] matrix) {
        return inPlace(matrix.clone());
    }

    /** Factors a symmetric matrix, taking over its array. */
    public static Cholesky inPlace(double[] matrix) {
        int n = Matrices.order(matrix);
        boolean positive = n == 0
                || (isNative(n)
                        ? OpenBlas.factor(matrix, n)
                        : new CholeskyDecompositionInner_DDRM(true).decompose(DMatrixRMaj.wrap(n, n, matrix)));
        Cholesky factor = new Cholesky(matrix, n);
        if (!positive || !Double.isFinite(factor.logDeterminant())) {
            throw new NotPositiveDefiniteException();
        }
        return factor;
    }

    /** Wraps a lower triangular matrix with a positive diagonal. */
    public static Cholesky fromLower(double[] lower) {
        return new Cholesky(lower, Matrices.order(lower));
    }

    /** Starts loading the native library if matrices of this order will need it. */
    public static void prepare(int order) {
        if (order >= NATIVE_ORDER) {
            Workers.inBackground(OpenBlas::available);
        }
    }

    private static boolean isNative(int order) {
        return order >= NATIVE_ORDER && OpenBlas.available();
    }

    public int order() {
        return order;
    }

    /** An entry of L. */
    public double get(int row, int column) {
        return column <= row ? lower[row * order + column] : 0;
    }

    /** L, with zeros above the diagonal. */
    public double[] lower() {
        double[] entries = new double[lower.length];
        Arrays.setAll(entries, k -> get(k / order, k % order));
        return entries;
    }

    /** Returns Lb. */
    public double[] timesLower(double[] b) {
        return Matrices.apply(lower(), b);
    }

    /** The log determinant of L Lᵀ. */
    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < order; i++) {
            sum += Math.log(lower[i * order + i]);
        }
        return 2 * sum;
    }

    /** Replaces b by L⁻¹b. */
    public void solveLower(double[] b) {
        TriangularSolver_DDRM.solveL(lower, b, order);
    }

    /** Replaces b by L⁻ᵀb. It walks L by rows, which is several times faster than by columns when L is large. */
    public void solveUpper(double[] b) {
        for (int i = order - 1; i >= 0; i--) {
            double solved = b[i] / lower[i * order + i];
            b[i] = solved;
            for (int j = 0; j < i; j++) {
                b[j] -= solved * lower[i * order + j];
            }
        }
    }

    /** Returns (L Lᵀ)⁻¹b. */
    public double[] solve(double[] b) {
        double[] x = b.clone();
        solveLower(x);
        solveUpper(x);
        return x;
    }

    /** Returns (L Lᵀ)⁻¹, both triangles filled. */
    public double[] inverse() {
        if (isNative(order)) {
            return OpenBlas.inverse(lower, order);
        }
        double[] work = lower.clone();
        TriangularSolver_DDRM.invertLower(work, order);
        // A general product would walk down the columns, and multiply the triangle's zeros too.
        double[] inverse = new double[order * order];
        for (int k = 0, row = 0; k < order; k++, row += order) {
            for (int i = 0; i <= k; i++) {
                double factor = work[row + i];
                for (int j = i; j <= k; j++) {
                    inverse[i * order + j] += factor * work[row + j];
                }
            }
        }
        Matrices.mirror(inverse, order);
        return inverse;
    }

    /** Returns L Lᵀ. */
    public double[] matrix() {
        double[] product = new double[order * order];
        for (int i = 0; i < order; i++) {
            for (int j = i; j < order; j++) {
                for (int k = 0; k <= i; k++) {
                    product[i * order + j] += get(i, k) * get(j, k);
                }
            }
        }
        Matrices.mirror(product, order);
        return product;
    }
}
