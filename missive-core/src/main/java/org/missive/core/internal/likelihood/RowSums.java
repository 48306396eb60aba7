package org.missive.core.internal.likelihood;

import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.QuadraticForm;

/**
 * What some rows say, in a form to which other rows' can be added.
 *
 * @param form for conjugate rows −½ Σ w (y − cᵀθ)²; for any others, the sum of their messages to the coefficients
 * @param parameters the shift and the precision of their message to each scalar parameter
 * @param squares null unless they are conjugate
 */
public record RowSums(
        QuadraticForm form, double[] parameters, @Nullable Squares squares) {
    /**
     * What conjugate rows say of their noise variance, beside the terms of their form that hold coefficients.
     *
     * @param constant −½ Σ w y²
     * @param logWeights Σ log w
     */
    public record Squares(double constant, double count, double logWeights) {
        public static final Squares NONE = new Squares(0, 0, 0);

        /** Returns kept × this + more. */
        public Squares plus(double kept, Squares more) {
            return new Squares(
                    kept * constant + more.constant, kept * count + more.count, kept * logWeights + more.logWeights);
        }
    }

    /** The sums of conjugate rows. */
    public static RowSums conjugate(QuadraticForm form, double count, double logWeights) {
        return new RowSums(form, new double[0], new Squares(form.constant(), count, logWeights));
    }
}
