package org.missive.models.internal.statespace;

import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.missive.core.internal.chain.BandedGaussian;

/** A normal distribution of the state at one step. */
public record StateBelief(RealVector mean, RealMatrix covariance) {
    /** A user's, checked against the number of states. */
    public static StateBelief of(String name, double[] mean, double[][] covariance, int states) {
        return new StateBelief(
                Dense.checked(name, new double[][] {mean}, 1, states).getRowVector(0),
                Dense.covariance(name, covariance, states));
    }

    static StateBelief of(BandedGaussian chain, int start, int count) {
        return new StateBelief(
                new ArrayRealVector(chain.means(start, count), false), Dense.square(chain.covariances(start, count)));
    }
}
