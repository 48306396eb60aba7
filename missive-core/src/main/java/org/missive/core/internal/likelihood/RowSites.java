package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;

/**
 * The Gaussian stand-in for a {@link RowLikelihood}.
 *
 * @param sums the rows' messages to the coefficients, added up
 * @param parameters for each family parameter, the shift and the precision of its message
 * @param rows each row's own precision and shift, in pairs; empty unless the rule needs cavities
 * @param relativeVariance the predictors' variance relative to the density's scale, averaged by the rows' influence
 */
public record RowSites(QuadraticForm sums, double[] parameters, double[] rows, double relativeVariance) {
    /**
     * The site whose mean logarithm under the beliefs is the rows' own.
     *
     * @param sums as {@link RowLikelihood#send} gives them
     * @param scale the scale of the density
     */
    static RowSites matched(Gaussian belief, ParameterProbes probes, Design.Sums sums, double[] rows, double scale) {
        int count = probes.count();
        double[] objectives = Arrays.copyOf(sums.totals(), count);
        double[] messages = probes.messages(objectives);
        double constant = Vectors.dot(probes.weights(), objectives)
                - belief.expectation(sums.form(0))
                - probes.expectation(messages);
        double variance = sums.totals()[count + 1] / sums.totals()[count];
        return new RowSites(sums.form(constant), messages, rows, variance / Math.pow(scale, 2));
    }

    RowSites between(RowSites to, double share) {
        return new RowSites(
                sums.combine(1 - share, share, to.sums),
                Vectors.between(parameters, to.parameters, share),
                Vectors.between(rows, to.rows, share),
                to.relativeVariance);
    }

    /** The edges of a fragment, given the way to read its site. */
    static List<Edge<?>> edges(Function<State, RowSites> site, CoefficientNode coefficients, List<ScalarNode> nodes) {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(coefficients, (state, inbox) -> inbox.add(1, site.apply(state).sums)));
        edges.addAll(ParameterProbes.edges(nodes, state -> site.apply(state).parameters));
        return edges;
    }

    double expectedLog(CoefficientNode coefficients, List<ScalarNode> nodes, State state) {
        return state.get(coefficients).expectation(sums)
                + new ParameterProbes(nodes, state, ParameterProbes.Placing.AT_MEANS).expectation(parameters);
    }

    double sensitivity(List<ScalarNode> nodes) {
        double sensitivity = relativeVariance;
        for (int j = 0; j < nodes.size(); j++) {
            double precision =
                    parameters[2 * j + 1] * Math.pow(nodes.get(j).range().unit(), 2);
            sensitivity = Math.max(sensitivity, 2 / Math.max(precision, 1));
        }
        return sensitivity;
    }

    RowSums summed() {
        return new RowSums(sums, parameters, null);
    }
}
