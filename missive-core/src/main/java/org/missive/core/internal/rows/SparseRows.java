package org.missive.core.internal.rows;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;

/** Products of single rows of designs, for factors that tie one row to another and so do not fit a pass. */
public final class SparseRows {
    private SparseRows() {}

    /** One row of a design. */
    public static SparseVector row(Design design, int row) {
        return row(design, row, predictor -> 1);
    }

    /** One row of a design, with each predictor's part multiplied by a factor. */
    public static SparseVector row(Design design, int row, IntToDoubleFunction factors) {
        int size = 0;
        for (Strip strip : design.strips()) {
            size += strip.width();
        }
        int[] indices = new int[size];
        double[] values = new double[size];
        int[] column = new int[1];
        double[] own = new double[size];
        int at = 0;
        for (Strip strip : design.strips()) {
            strip.fill(row, 1, column, own);
            for (int k = 0; k < strip.width(); k++) {
                indices[at] = column[0] + k;
                values[at++] = own[k] * factors.applyAsDouble(strip.predictor());
            }
        }
        return new SparseVector(indices, values);
    }

    /** Adds scale × (abᵀ + baᵀ)/2 to a matrix whose pattern has room for it. */
    public static void addOuter(BlockMatrix matrix, double scale, SparseVector a, SparseVector b) {
        for (int i = 0; i < a.size(); i++) {
            int row = a.indices()[i];
            double half = 0.5 * scale * a.values()[i];
            for (int j = 0; j < b.size(); j++) {
                int column = b.indices()[j];
                matrix.add(
                        Math.min(row, column), Math.max(row, column), (row == column ? 2 : 1) * half * b.values()[j]);
            }
        }
    }

    /** The sum of two rows of a design. */
    public static SparseVector sum(Design design, int row, int other) {
        SparseVector first = row(design, row);
        SparseVector second = row == other ? first : row(design, other);
        return Arrays.equals(first.indices(), second.indices())
                ? new SparseVector(first.indices(), Vectors.along(first.values(), 1, second.values()))
                : first.plus(1, second);
    }

    /** Returns aᵀMb for a matrix whose pattern has those entries. */
    public static double form(BlockMatrix matrix, SparseVector a, SparseVector b) {
        double sum = 0;
        for (int i = 0; i < a.size(); i++) {
            int row = a.indices()[i];
            for (int j = 0; j < b.size(); j++) {
                int column = b.indices()[j];
                sum += a.values()[i] * b.values()[j] * matrix.get(Math.min(row, column), Math.max(row, column));
            }
        }
        return sum;
    }
}
