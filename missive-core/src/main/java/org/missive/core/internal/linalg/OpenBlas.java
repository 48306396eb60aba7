package org.missive.core.internal.linalg;

import org.bytedeco.openblas.global.openblas;

/** LAPACK's Cholesky routines. A row-major lower triangle is LAPACK's column-major upper one, so nothing is copied. */
final class OpenBlas {
    private static final boolean AVAILABLE = load();

    private OpenBlas() {}

    static boolean available() {
        return AVAILABLE;
    }

    static boolean factor(double[] matrix, int order) {
        return openblas.LAPACKE_dpotrf_work(openblas.LAPACK_COL_MAJOR, (byte) 'U', order, matrix, order) == 0;
    }

    /** Replaces a factor by the lower triangle of the inverse. */
    static void invert(double[] factor, int order) {
        if (openblas.LAPACKE_dpotri_work(openblas.LAPACK_COL_MAJOR, (byte) 'U', order, factor, order) != 0) {
            throw new NotPositiveDefiniteException();
        }
    }

    private static boolean load() {
        try {
            // OpenBLAS rounds differently for each number of threads, and results must not depend on that.
            openblas.blas_set_num_threads(1);
            return factor(new double[] {1}, 1);
        } catch (LinkageError noLibraryForThisPlatform) {
            return false;
        }
    }
}
