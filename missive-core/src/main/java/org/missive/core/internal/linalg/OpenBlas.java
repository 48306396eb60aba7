package org.missive.core.internal.linalg;

import java.lang.ref.SoftReference;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas;

/** LAPACK's Cholesky routines. A row-major lower triangle is LAPACK's column-major upper one. */
final class OpenBlas {
    /** Native matrices that are free for reuse: fresh memory for each call would cost as much as the arithmetic. */
    private static final Queue<SoftReference<DoublePointer>> SPARE = new ConcurrentLinkedQueue<>();

    private static final boolean AVAILABLE = load();

    private OpenBlas() {}

    static boolean available() {
        return AVAILABLE;
    }

    static boolean factor(double[] matrix, int order) {
        DoublePointer work = borrow(matrix);
        int status = openblas.LAPACKE_dpotrf_work(openblas.LAPACK_COL_MAJOR, (byte) 'U', order, work, order);
        giveBack(work, matrix);
        return status == 0;
    }

    /** The inverse of the matrix that has this factor, with both triangles filled. */
    static double[] inverse(double[] factor, int order) {
        DoublePointer work = borrow(factor);
        int status = openblas.LAPACKE_dpotri_work(openblas.LAPACK_COL_MAJOR, (byte) 'U', order, work, order);
        double[] inverse = new double[factor.length];
        giveBack(work, inverse);
        if (status != 0) {
            throw new NotPositiveDefiniteException();
        }
        Matrices.mirrorLower(inverse, order);
        return inverse;
    }

    private static DoublePointer borrow(double[] matrix) {
        SoftReference<DoublePointer> spare = SPARE.poll();
        DoublePointer work = spare == null ? null : spare.get();
        return (work == null || work.capacity() < matrix.length ? new DoublePointer((long) matrix.length) : work)
                .put(matrix, 0, matrix.length);
    }

    private static void giveBack(DoublePointer work, double[] result) {
        work.get(result, 0, result.length);
        SPARE.add(new SoftReference<>(work));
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
