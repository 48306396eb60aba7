package org.missive.models.internal.factor;

import java.util.List;
import java.util.Set;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Site;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.unroll.Unrolled;

/**
 * A general model as a factor graph.
 *
 * @param places where the graph's fragments were written, in their order
 * @param order every node, in the order of a sweep
 * @param sites the factors that a rule other than the variational one stands in for
 * @param notBound why the objective is not a lower bound on the evidence; empty if it is
 * @param work roughly the operations in one pass over all factors
 * @param multiplies whether Gaussian variables are multiplied together, so that zero is a poor start
 */
public record CompiledGraph(
        Unrolled unrolled,
        FactorGraph graph,
        List<String> places,
        Wiring wiring,
        DiscreteNodes discreteNodes,
        List<Unknown<?, ?>> order,
        List<Site<?>> sites,
        Set<String> notBound,
        double work,
        boolean multiplies) {
    public static CompiledGraph of(Unrolled unrolled, Rules rules) {
        return new GraphCompiler(unrolled, rules).assemble();
    }
}
