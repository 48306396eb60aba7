package org.missive.core.internal.variance;

import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Trigamma;

/**
 * The shape α = κ/2 of an Inverse-Wishart distribution of order d, from the gap between its two kinds of mean:
 *
 * <pre>log|E Σ⁻¹| − E log|Σ⁻¹| = Σⱼ [log α − ψ(α − j/2)],    j = 0, …, d − 1</pre>
 */
final class WishartShape {
    /** From here on the series for log x − ψ(x) is exact to rounding, while the difference itself cancels. */
    private static final double LARGE = 30;

    private static final double TOLERANCE = 1e-10; // relative; Newton's steps reach it in a few

    private WishartShape() {}

    static double gap(double shape, int order) {
        double sum = 0;
        for (int j = 0; j < order; j++) {
            double own = shape - 0.5 * j;
            double square = 1 / (own * own);
            sum += Math.log1p(0.5 * j / own)
                    + (own > LARGE
                            ? 0.5 / own
                                    + square * (1.0 / 12 - square * (1.0 / 120 - square * (1.0 / 252 - square / 240)))
                            : Math.log(own) - Digamma.value(own));
        }
        return sum;
    }

    /** The inverse of {@link #gap}, by Newton's method in one over the least α − j/2, in which it is nearly straight. */
    static double shape(double gap, int order) {
        double each = 2 * gap / (order * (order + 1));
        double inverse = 12 * each / (3 + Math.sqrt(9 + 12 * each));
        double least = 0.5 * (order - 1);
        for (int step = 0; step < 30; step++) {
            double shape = least + 1 / inverse;
            double move = (gap - gap(shape, order)) * inverse * inverse / fall(shape, order);
            inverse = Math.max(inverse + move, 0.1 * inverse);
            if (!(Math.abs(move) > TOLERANCE * inverse)) {
                break;
            }
        }
        return least + 1 / inverse;
    }

    /** Minus the derivative of the gap. */
    private static double fall(double shape, int order) {
        double sum = 0;
        for (int j = 0; j < order; j++) {
            double own = shape - 0.5 * j;
            sum += 0.5 * j / (own * shape)
                    + (own > LARGE ? (0.5 + 1 / (6 * own)) / (own * own) : Trigamma.value(own) - 1 / own);
        }
        return sum;
    }
}
