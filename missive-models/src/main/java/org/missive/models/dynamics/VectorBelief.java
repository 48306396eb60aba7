package org.missive.models.dynamics;

import java.util.Objects;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.missive.core.Marginal;
import org.missive.core.internal.chain.BandedGaussian;

/** The Gaussian belief in the state of a {@link StateSpace} at one step. Instances are immutable. */
public final class VectorBelief {
    final RealVector mean;
    final RealMatrix covariance;

    VectorBelief(RealVector mean, RealMatrix covariance) {
        this.mean = mean;
        this.covariance = covariance;
    }

    static VectorBelief of(BandedGaussian chain, int start, int count) {
        return new VectorBelief(
                new ArrayRealVector(chain.means(start, count), false), Dense.square(chain.covariances(start, count)));
    }

    /** Returns the mean. */
    public double[] mean() {
        return mean.toArray();
    }

    /** Returns the covariance. */
    public double[][] covariance() {
        return covariance.getData();
    }

    /** Returns the distribution of one entry, counted from 0. */
    public Marginal entry(int index) {
        Objects.checkIndex(index, mean.getDimension());
        return Step.normal(mean.getEntry(index), covariance.getEntry(index, index));
    }
}
