package org.missive.core.internal.likelihood;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;

/** Independent rows that are here, each of which sends a Gaussian message in place of its density. */
public interface NonConjugateLikelihood extends LikelihoodFragment, SiteFragment<RowSites> {
    /** The family's parameters that have no predictor. */
    List<ScalarNode> parameters();

    /** The first messages, from each row's own response and values of the parameters. */
    Design.Sums start(double[] values);

    /**
     * The messages at a belief, averaged over sets of the parameters' values, from rows that keep nothing between passes.
     * The totals are the objective for each set, then the denominator and the numerator of the site's sensitivity.
     */
    Design.Sums send(double[] mean, BlockMatrix covariance, double[][] values, double[] shares);

    /** The log likelihood at local coefficients and values of the parameters. Its gradient is added to a local vector. */
    double logLikelihood(double[] local, double[] values, double[] gradient);

    @Override
    default NonConjugateLikelihood exact() {
        return this;
    }

    @Override
    default List<Edge<?>> edges() {
        return RowSites.edges(state -> state.get(this), coefficients(), parameters());
    }

    @Override
    default double expectedLogFactor(State state) {
        return state.get(this).expectedLog(coefficients(), parameters(), state);
    }

    @Override
    default RowSums sums(State state) {
        return state.get(this).summed();
    }

    @Override
    default RowSites between(RowSites from, RowSites to, double share) {
        return from.between(to, share);
    }

    @Override
    default double sensitivity(State state) {
        return state.get(this).sensitivity(parameters());
    }
}
