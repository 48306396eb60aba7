package org.missive.regression.internal.cluster;

import java.io.Serializable;
import org.missive.core.internal.likelihood.RemoteLikelihood;

/**
 * Names one set of the rows' sites, which stay in the shards. A shard that has lost them follows their recipe, and that
 * of the sites before them, so a lost machine changes nothing.
 *
 * @param byQuadrature whether the sites that follow these are to integrate each group's effects
 */
record ShardSites(int number, Cluster.Shared<Recipe> recipe, boolean byQuadrature)
        implements RemoteLikelihood.Kept, Serializable {
    /** How sites were made. */
    sealed interface Recipe extends Serializable {}

    /** From the responses alone, at values of the family's parameters. */
    record Start(double[] parameters) implements Recipe {}

    /** By a refresh of earlier sites, with the densities and shares of {@link RowLikelihood#send}. */
    record Refresh(ShardSites last, RootBelief beliefs, double[][] parameters, double[] shares) implements Recipe {}

    /** By damping. */
    record Between(ShardSites from, ShardSites to, double share) implements Recipe {}
}
