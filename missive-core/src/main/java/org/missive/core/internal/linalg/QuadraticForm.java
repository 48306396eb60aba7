package org.missive.core.internal.linalg;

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
}
