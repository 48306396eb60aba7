package org.missive.core.internal.variance;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.ScalePrior;

/** A {@link ScalePrior} under expectation propagation. */
final class ScalePriorSite extends VarianceSites {
    private final ScalePrior prior;

    ScalePriorSite(ScalePrior prior) {
        super(List.of(prior.variance()), 0);
        this.prior = prior;
    }

    @Override
    Sites meanField(State state) {
        CovarianceNode.Inbox inbox = new FactorGraph(List.of(prior), variances).collect(prior.variance(), state);
        return sites(new double[] {inbox.count(), inbox.scatter()[0]}, null, 0);
    }

    @Override
    Sites match(State state, double[] each) {
        VarianceGrid grid = VarianceGrid.of(state.get(prior.variance()));
        double[] logValues = Arrays.stream(grid.inverses())
                .map(inverse -> Math.sqrt(grid.centre() / inverse))
                .map(sd -> prior.logDensity().applyAsDouble(sd) - Math.log(2 * sd))
                .toArray();
        double value = grid.tilt(logValues, each, 0);
        return sites(each, null, value);
    }
}
