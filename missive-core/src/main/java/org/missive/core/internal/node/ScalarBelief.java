package org.missive.core.internal.node;

import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Normal;

/** The belief of a {@link ScalarNode}: a normal distribution of its coordinate, or a point mass if sd is zero. */
public record ScalarBelief(double mean, double sd) implements Belief {
    private static final int NODES = 20; // exact to degree 39, ample for a prior's log density

    /** The mean of a function of the coordinate. */
    public double average(DoubleUnaryOperator function) {
        return GaussHermite.of(sd > 0 ? NODES : 1).average(function, mean, sd);
    }

    @Override
    public double entropy() {
        return sd > 0 ? 0.5 * (1 + Normal.LOG_TWO_PI) + Math.log(sd) : 0;
    }
}
