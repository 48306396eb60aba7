package org.missive.core.internal.prior;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.CoefficientNode;

/**
 * Confines the coefficients' belief to independent terms: the block mean field of Lichter, Wiemann and Kneib (2024),
 * "Variational inference: uncertainty quantification in additive models". Updating term after term leads to the joint
 * mean, with each term's own block of the precision, so one solve goes straight there.
 *
 * @param terms the term of each of the root's model coefficients
 */
public record TermwiseBelief(CoefficientNode coefficients, int[] terms) implements Fragment {
    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(
                coefficients,
                (state, inbox) -> inbox.restrict(total -> total.belief(
                        total.untied(terms).factor(), total.belief().mean()))));
    }

    @Override
    public double expectedLogFactor(State state) {
        return 0;
    }
}
