package org.missive.models.internal.statespace;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Words;

/** Between users' arrays, the engine's flat symmetric matrices and the matrices in which formulas are written. */
final class Dense {
    private static final double ASYMMETRY = 1e-9; // relative: what rounding may leave

    private Dense() {}

    static RealMatrix checked(String name, double[][] entries, int rows, int columns) {
        if (rows == 0
                || entries.length != rows
                || Stream.of(entries).anyMatch(row -> row.length != columns || !Double.isFinite(Vectors.maxAbs(row)))) {
            throw new BadInputException(
                    name,
                    "it does not fit the model; give " + Words.count(Math.max(rows, 1), "row") + " of "
                            + Words.count(columns, "finite number"));
        }
        return new Array2DRowRealMatrix(entries);
    }

    static RealMatrix covariance(String name, double[][] entries, int order) {
        RealMatrix matrix = checked(name, entries, order, order);
        String remedy = "it is not a covariance; give a symmetric, positive definite matrix";
        if (matrix.subtract(matrix.transpose()).getNorm1() > ASYMMETRY * matrix.getNorm1()) {
            throw new BadInputException(name, remedy);
        }
        try {
            Cholesky.inPlace(flat(matrix));
        } catch (NotPositiveDefiniteException e) {
            throw new BadInputException(name, remedy, e);
        }
        return matrix;
    }

    /** A square matrix's symmetric part. */
    static double[] flat(RealMatrix matrix) {
        int order = matrix.getRowDimension();
        double[] flat = new double[order * order];
        Arrays.setAll(flat, k -> 0.5 * (matrix.getEntry(k / order, k % order) + matrix.getEntry(k % order, k / order)));
        return flat;
    }

    static RealMatrix square(double[] flat) {
        int order = Matrices.order(flat);
        double[][] rows = new double[order][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * order, (i + 1) * order));
        return new Array2DRowRealMatrix(rows, false);
    }

    static RealMatrix inverse(RealMatrix covariance) {
        return square(Cholesky.inPlace(flat(covariance)).inverse());
    }

    static double logDeterminant(RealMatrix covariance) {
        return Cholesky.inPlace(flat(covariance)).logDeterminant();
    }

    /** M S Mᵀ. */
    static RealMatrix sandwich(RealMatrix outer, RealMatrix inner) {
        return outer.multiply(inner).multiplyTransposed(outer);
    }

    /** The places in a row that are not missing. */
    static int[] seen(double[] row) {
        return IntStream.range(0, row.length).filter(j -> !Double.isNaN(row[j])).toArray();
    }

    /** The matrix that picks some entries of a vector. */
    static RealMatrix picker(int[] places, int length) {
        RealMatrix picker = new Array2DRowRealMatrix(places.length, length);
        for (int i = 0; i < places.length; i++) {
            picker.setEntry(i, places[i], 1);
        }
        return picker;
    }

    static RealVector pick(double[] row, int[] places) {
        return new ArrayRealVector(
                Arrays.stream(places).mapToDouble(j -> row[j]).toArray(), false);
    }
}
