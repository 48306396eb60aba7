package org.missive.core.internal.linalg;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The function constant + shiftᵀθ − ½ θᵀ precision θ of the local coefficients θ. It is what any set of rows has to
 * say about the coefficients, and the forms of disjoint sets of rows add.
 */
public record QuadraticForm(BlockMatrix precision, double[] shift, double constant) {
    public QuadraticForm {
        if (shift.length != precision.pattern().columns()) {
            throw new IllegalArgumentException("the shift does not fit the pattern");
        }
    }

    /** The mean of this function under a distribution with the given mean and covariance. */
    public double expectation(double[] mean, BlockMatrix covariance) {
        return at(mean) - 0.5 * precision.traceOfProduct(covariance);
    }

    public double at(double[] point) {
        return constant + Vectors.dot(shift, point) - 0.5 * Vectors.dot(point, precision.times(point));
    }

    /** Returns ownWeight × this + otherWeight × other. */
    public QuadraticForm combine(double ownWeight, double otherWeight, QuadraticForm other) {
        BlockMatrix sum = BlockMatrix.zero(precision.pattern());
        sum.addScaled(ownWeight, precision);
        sum.addScaled(otherWeight, other.precision);
        return new QuadraticForm(
                sum,
                Vectors.along(Vectors.scaled(ownWeight, shift), otherWeight, other.shift),
                ownWeight * constant + otherWeight * other.constant);
    }

    /** The terms in some of the coefficients, which no term may tie to the others, with a new constant. */
    public QuadraticForm restrictedTo(IntPredicate coefficients, double newConstant) {
        BlockPattern pattern = precision.pattern();
        BlockMatrix part = BlockMatrix.zero(pattern);
        for (int block = 0; block < pattern.blocks(); block++) {
            for (int k = 0, column = pattern.firstColumn(block); k < pattern.size(block); k++, column++) {
                if (coefficients.test(column)) {
                    System.arraycopy(
                            precision.panels(),
                            pattern.rowEntry(column),
                            part.panels(),
                            pattern.rowEntry(column),
                            pattern.width(block));
                }
            }
        }
        int size = pattern.rootSize();
        for (int k = 0; k < size; k++) {
            if (coefficients.test(pattern.rootStart() + k)) {
                System.arraycopy(precision.root(), k * size, part.root(), k * size, size);
            }
        }
        double[] own = new double[shift.length];
        Arrays.setAll(own, column -> coefficients.test(column) ? shift[column] : 0);
        return new QuadraticForm(part, own, newConstant);
    }
}
