package org.missive.core.internal.rows;

/** The inner loops of a pass. Each is short and unrolled by hand, so that the compiler takes it up early. */
final class Kernels {
    private Kernels() {}

    /**
     * Two strips, and for each row the matrix entry where their first columns meet.
     *
     * @param stationary whether that entry is the same for all rows
     * @param stride the distance between the matrix's rows
     */
    record Pair(
            int leftWidth,
            int rightWidth,
            boolean stationary,
            double[] left,
            double[] right,
            int[] entries,
            int stride) {}

    static void rootEntries(int[] rows, int[] columns, int rootStart, int stride, int[] entries, int count) {
        int origin = rootStart * (stride + 1);
        for (int r = 0; r < count; r++) {
            entries[r] = rows[r] * stride + columns[r] - origin;
        }
    }

    static void weigh(int width, double[] values, double[] weights, double[] weighted, int count) {
        if (width == 1) {
            for (int r = 0; r < count; r++) {
                weighted[r] = values[r] * weights[r];
            }
        } else {
            for (int k = 0; k < 4 * count; k++) {
                weighted[k] = values[k] * weights[k >> 2];
            }
        }
    }

    /** Adds each row's strip times the coefficients to its sum. */
    static void addProduct(int width, int[] columns, double[] values, double[] coefficients, double[] sums, int count) {
        if (width == 1) {
            for (int r = 0; r < count; r++) {
                sums[r] += values[r] * coefficients[columns[r]];
            }
        } else {
            for (int r = 0; r < count; r++) {
                sums[r] += dot4(values, 4 * r, coefficients, columns[r], 1);
            }
        }
    }

    /** Adds each row's strip times its factor to a vector whose entry zero is column {@code origin}. */
    static void addTransposed(
            int width, int[] columns, int origin, double[] values, double[] factors, double[] sums, int count) {
        if (width == 1) {
            for (int r = 0; r < count; r++) {
                sums[columns[r] - origin] += values[r] * factors[r];
            }
        } else {
            for (int r = 0; r < count; r++) {
                add4(sums, columns[r] - origin, 1, factors[r], values, 4 * r);
            }
        }
    }

    /** Adds the outer products of the two strips to a matrix. */
    static void addOuter(Pair pair, double[] matrix, int count) {
        if (pair.leftWidth() == 1 && pair.rightWidth() == 1) {
            if (pair.stationary()) {
                matrix[pair.entries()[0]] += dot(pair.left(), pair.right(), count);
            } else {
                outer11(pair.left(), pair.right(), pair.entries(), matrix, count);
            }
        } else if (pair.leftWidth() == 1) {
            outer14(pair.left(), pair.right(), pair.entries(), 1, matrix, count);
        } else if (pair.rightWidth() == 1) {
            outer14(pair.right(), pair.left(), pair.entries(), pair.stride(), matrix, count);
        } else {
            outer44(pair.left(), pair.right(), pair.entries(), pair.stride(), matrix, count);
        }
    }

    /** Adds a multiple of leftᵀ matrix right to each row's sum. */
    static void addForm(Pair pair, double[] matrix, double scale, double[] sums, int count) {
        if (pair.leftWidth() == 1 && pair.rightWidth() == 1) {
            if (pair.stationary()) {
                formConstant(pair.left(), pair.right(), scale * matrix[pair.entries()[0]], sums, count);
            } else {
                form11(pair.left(), pair.right(), pair.entries(), matrix, scale, sums, count);
            }
        } else if (pair.leftWidth() == 1) {
            form14(pair.left(), pair.right(), pair.entries(), 1, matrix, scale, sums, count);
        } else if (pair.rightWidth() == 1) {
            form14(pair.right(), pair.left(), pair.entries(), pair.stride(), matrix, scale, sums, count);
        } else {
            form44(pair.left(), pair.right(), pair.entries(), pair.stride(), matrix, scale, sums, count);
        }
    }

    private static double dot(double[] a, double[] b, int count) {
        double even = 0;
        double odd = 0;
        for (int r = 1; r < count; r += 2) {
            even += a[r - 1] * b[r - 1];
            odd += a[r] * b[r];
        }
        return even + odd + (count % 2 == 1 ? a[count - 1] * b[count - 1] : 0);
    }

    private static void outer11(double[] a, double[] b, int[] entries, double[] matrix, int count) {
        for (int r = 0; r < count; r++) {
            matrix[entries[r]] += a[r] * b[r];
        }
    }

    private static void outer14(double[] one, double[] four, int[] entries, int step, double[] matrix, int count) {
        for (int r = 0; r < count; r++) {
            add4(matrix, entries[r], step, one[r], four, 4 * r);
        }
    }

    private static void outer44(double[] a, double[] b, int[] entries, int stride, double[] matrix, int count) {
        for (int r = 0; r < count; r++) {
            int at = entries[r];
            int k = 4 * r;
            double b0 = b[k];
            double b1 = b[k + 1];
            double b2 = b[k + 2];
            double b3 = b[k + 3];
            for (int i = 0; i < 4; i++, at += stride) {
                double factor = a[k + i];
                matrix[at] += factor * b0;
                matrix[at + 1] += factor * b1;
                matrix[at + 2] += factor * b2;
                matrix[at + 3] += factor * b3;
            }
        }
    }

    private static void formConstant(double[] a, double[] b, double entry, double[] sums, int count) {
        for (int r = 0; r < count; r++) {
            sums[r] += entry * a[r] * b[r];
        }
    }

    private static void form11(
            double[] a, double[] b, int[] entries, double[] matrix, double scale, double[] sums, int count) {
        for (int r = 0; r < count; r++) {
            sums[r] += scale * a[r] * b[r] * matrix[entries[r]];
        }
    }

    private static void form14(
            double[] one,
            double[] four,
            int[] entries,
            int step,
            double[] matrix,
            double scale,
            double[] sums,
            int count) {
        for (int r = 0; r < count; r++) {
            sums[r] += scale * one[r] * dot4(four, 4 * r, matrix, entries[r], step);
        }
    }

    private static void form44(
            double[] a,
            double[] b,
            int[] entries,
            int stride,
            double[] matrix,
            double scale,
            double[] sums,
            int count) {
        for (int r = 0; r < count; r++) {
            int at = entries[r];
            int k = 4 * r;
            double upper = a[k] * dot4(b, k, matrix, at, 1) + a[k + 1] * dot4(b, k, matrix, at + stride, 1);
            double lower = a[k + 2] * dot4(b, k, matrix, at + 2 * stride, 1)
                    + a[k + 3] * dot4(b, k, matrix, at + 3 * stride, 1);
            sums[r] += scale * (upper + lower);
        }
    }

    private static double dot4(double[] four, int k, double[] source, int at, int step) {
        return (four[k] * source[at] + four[k + 1] * source[at + step])
                + (four[k + 2] * source[at + 2 * step] + four[k + 3] * source[at + 3 * step]);
    }

    private static void add4(double[] target, int at, int step, double factor, double[] four, int k) {
        target[at] += factor * four[k];
        target[at + step] += factor * four[k + 1];
        target[at + 2 * step] += factor * four[k + 2];
        target[at + 3 * step] += factor * four[k + 3];
    }
}
