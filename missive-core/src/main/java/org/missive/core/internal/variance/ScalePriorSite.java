package org.missive.core.internal.variance;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.fragment.ScalePrior;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.CovarianceNode;

/** A {@link ScalePrior} under expectation propagation. */
public final class ScalePriorSite extends VarianceSites {
    private final ScalePrior prior;

    public ScalePriorSite(ScalePrior prior) {
        super(prior.variance());
        this.prior = prior;
    }

    @Override
    public Sites meanField(State state) {
        CovarianceNode.Inbox inbox = new FactorGraph(List.of(prior), List.of(variance())).collect(variance(), state);
        return Sites.of(new double[] {0, 0, inbox.count(), inbox.scatter()[0]}, null, 0);
    }

    @Override
    Sites match(State state, VarianceGrid grid, double[] each) {
        double[] heights = Arrays.stream(grid.inverses)
                .map(inverse -> Math.sqrt(grid.centre / inverse))
                .map(sd -> prior.logDensity().applyAsDouble(sd) - Math.log(2 * sd))
                .toArray();
        double value = grid.tilt(heights, each, 2);
        return Sites.of(each, null, value);
    }

    @Override
    List<Edge<?>> coefficientEdges() {
        return List.of();
    }

    @Override
    double coefficientTerms(State state, Sites sites) {
        return 0;
    }
}
