package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;

/**
 * All that a shard's groups depend on, given the root.
 *
 * @param sites the rows' sites; null if the rows are Gaussian
 * @param scales for each node of {@link Shard#scales}, its degrees of freedom and then the factor of its centre
 */
record ShardConditions(@Nullable ShardSites sites, double[][] scales) implements Serializable {
    static ShardConditions of(@Nullable ShardSites sites, List<CovarianceNode> nodes, State state) {
        return new ShardConditions(
                sites,
                nodes.stream()
                        .map(state::get)
                        .map(belief -> DoubleStream.concat(
                                        DoubleStream.of(belief.degreesOfFreedom()),
                                        Arrays.stream(belief.centre().lower()))
                                .toArray())
                        .toArray(double[][]::new));
    }

    /** A state in which the given nodes have these beliefs. */
    State state(List<CovarianceNode> nodes) {
        State state = new State();
        for (int k = 0; k < scales.length; k++) {
            Cholesky centre = Cholesky.fromLower(Arrays.copyOfRange(scales[k], 1, scales[k].length));
            state.set(nodes.get(k), new CovarianceBelief(scales[k][0], centre));
        }
        return state;
    }

    boolean sameAs(ShardConditions other) {
        boolean sameSites = sites == null || (other.sites != null && sites.number() == other.sites.number());
        return sameSites && Arrays.deepEquals(scales, other.scales);
    }
}
