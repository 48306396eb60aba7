package org.missive.models.internal.statespace;

import org.hipparchus.linear.RealMatrix;
import org.missive.core.BadInputException;
import org.missive.core.internal.node.CovarianceBelief;

/** An inverse-Wishart distribution of a covariance or, with infinite degrees of freedom, a known one. */
public record Noise(double degreesOfFreedom, RealMatrix scale) {
    /** A user's, checked against its order. */
    public static Noise of(String name, double degreesOfFreedom, double[][] scale, int order) {
        if (!(degreesOfFreedom > order - 1)) {
            throw new BadInputException(
                    name, degreesOfFreedom + " degrees of freedom are too few; give more than " + (order - 1));
        }
        return new Noise(degreesOfFreedom, Dense.covariance(name, scale, order));
    }

    static Noise of(CovarianceBelief belief) {
        RealMatrix centre = Dense.square(belief.centre().matrix());
        return new Noise(
                belief.degreesOfFreedom(),
                belief.isPoint() ? centre : centre.scalarMultiply(belief.degreesOfFreedom()));
    }

    public boolean known() {
        return Double.isInfinite(degreesOfFreedom);
    }

    /** The inverse of the mean precision. */
    RealMatrix centre() {
        return known() ? scale : scale.scalarMultiply(1 / degreesOfFreedom);
    }

    /** The noise held at its centre. */
    Noise held() {
        return new Noise(Double.POSITIVE_INFINITY, centre());
    }
}
