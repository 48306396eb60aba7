package org.missive.regression.internal.inference;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.Effort;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.likelihood.RowSites;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.PriorSites;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.training.PriorResolver;
import org.missive.regression.internal.training.Settings;
import org.missive.regression.internal.training.Training;

/**
 * A model's factor graph on its training rows, ready for a method.
 *
 * @param start a state with the rows' first sites
 */
public record Problem(
        Training training,
        Nodes nodes,
        ModelPriors priors,
        Rule rule,
        Fragment likelihood,
        FactorGraph graph,
        State start) {
    public static Problem of(Training training, Settings settings, Rule rule, Consumer<String> warnings) {
        PriorResolver resolver = new PriorResolver(training.model(), List.of(training), settings.priors());
        Nodes nodes = resolver.nodes();
        State start = new State();
        Fragment likelihood;
        if (settings.likelihood().isGaussian()) {
            likelihood = GaussianLikelihood.of(
                    nodes.coefficients(), nodes.noise(), training.design(), training.responses(), settings.workers());
        } else {
            RowLikelihood.Rows rows =
                    new RowLikelihood.Rows(training.design(), training.responses(), settings.likelihood()::density);
            likelihood = new RowLikelihood(
                    nodes.coefficients(), nodes.scalars(), rows, Pairings.of(rule), settings.workers());
        }
        ModelPriors priors =
                resolver.resolve(totals(training, likelihood, start).sums().precision(), warnings);
        return new Problem(training, nodes, priors, rule, likelihood, Graphs.of(nodes, priors, likelihood), start);
    }

    /** The rows of each formula that the user wrote for a response. */
    List<Training> parts() {
        return likelihood instanceof JointLikelihood joint
                ? joint.parts().stream()
                        .filter(part -> part.model().part().role() == Part.Role.RESPONSE)
                        .toList()
                : List.of(training);
    }

    /** The problem with another treatment of its rows, to go on from a state. */
    Problem with(RowLikelihood rows, State reached) {
        State state = reached.copy();
        RowSites sites = state.get((RowLikelihood) likelihood);
        graph.sites().forEach(state::forget);
        state.set(rows, sites);
        return new Problem(training, nodes, priors, rule, rows, Graphs.of(nodes, priors, rows), state);
    }

    /** As {@link #with}, for rows on a cluster, which keep their treatment with their sites. */
    Problem refining(RemoteRows rows, State reached) {
        State state = reached.copy();
        rows.refine(state);
        nodes.priorSites().forEach(state::forget);
        return new Problem(training, nodes, priors, rule, rows, graph, state);
    }

    /** A method's name, followed by what it does with rows that are not Gaussian. */
    String describe(String name) {
        String method = Stream.concat(
                        Stream.of(name), nodes.priorSites().stream().map(PriorSites::description))
                .filter(part -> !part.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
        if (likelihood instanceof JointLikelihood joint) {
            return method + joint.describe();
        }
        if (likelihood instanceof RemoteRows remote) {
            boolean gaussian = training.model().response().likelihood().isGaussian();
            return method + (gaussian ? "" : describeRows(remote.integratesGroups(start))) + ", on a cluster";
        }
        return likelihood instanceof RowLikelihood rows ? method + describeRows(rows.integratesGroups()) : method;
    }

    private String describeRows(boolean byQuadrature) {
        return ", " + (byQuadrature ? "groups by quadrature" : Spelling.of(rule) + " rows");
    }

    /** The costs of the steps near a solved state. */
    Effort effort(State solved, Workers workers) {
        if (likelihood instanceof JointLikelihood joint) {
            return joint.effort(solved, workers);
        }
        CoefficientNode coefficients = nodes.coefficients();
        Effort here = new Effort(
                coefficients.cost(),
                (likelihood instanceof RowLikelihood rows ? rows.cost(solved) : 0)
                        + nodes.priorSites().stream()
                                .mapToDouble(PriorSites::cost)
                                .sum(),
                coefficients.footprint(),
                workers);
        return likelihood instanceof RemoteRows remote ? remote.effort(solved, here) : here;
    }

    /** A component of the posterior, holding nothing of the rows but their sums. */
    Component component(double weight, State state) {
        State beliefs = state.copy();
        graph.sites().stream().filter(site -> !(site instanceof PriorSites)).forEach(beliefs::forget);
        return likelihood instanceof JointLikelihood joint
                ? joint.component(weight, state, beliefs, priors)
                : new Component(weight, beliefs, totals(training, likelihood, state));
    }

    /** What to add to a log evidence for standardized responses to get that for the responses themselves. */
    double logJacobian() {
        if (likelihood instanceof JointLikelihood joint) {
            return joint.logJacobian();
        }
        if (likelihood instanceof RemoteRows remote) {
            return -remote.weight() * Math.log(training.model().response().scale());
        }
        double[] weights = training.responses().weights();
        double count = weights == null || likelihood instanceof GaussianLikelihood
                ? training.design().rows()
                : Vectors.sum(weights);
        return -count * Math.log(training.model().response().scale());
    }

    static RowTotals totals(Training training, Fragment likelihood, State state) {
        if (likelihood instanceof RemoteRows remote) {
            return remote.totals(state);
        }
        long rows = training.design().rows();

        return likelihood instanceof GaussianLikelihood gaussian
                ? new RowTotals(gaussian.sums(), rows, gaussian.logWeights())
                : new RowTotals(state.get((RowLikelihood) likelihood).sums(), rows, 0);
    }
}
