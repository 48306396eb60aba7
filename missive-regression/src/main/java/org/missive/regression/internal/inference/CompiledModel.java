package org.missive.regression.internal.inference;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.PriorSites;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.compatibility.Compatibility;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.training.ResponseRows;
import org.missive.regression.internal.training.RowSource;

/**
 * A model's factor graph on its training rows, ready for a method.
 *
 * @param likelihoods one for each response, in order, unless missing values tie some together
 * @param start a state with the rows' first sites
 */
public record CompiledModel(
        RowSource source,
        Nodes nodes,
        ModelPriors priors,
        Rule rule,
        Compatibility compatibility,
        List<LikelihoodFragment> likelihoods,
        FactorGraph graph,
        State start) {
    /** Beyond so many more responses, their sums are held as sparse forms, which cost next to nothing. */
    private static final int MOST_DENSE_FORMS = 2;

    public RegressionModel model() {
        return source.model();
    }

    /** The model with another treatment of its rows. */
    public CompiledModel with(List<LikelihoodFragment> others, State from) {
        return new CompiledModel(
                source, nodes, priors, rule, compatibility, others, Graphs.of(nodes, priors, others), from);
    }

    public CompiledModel startingAt(State from) {
        return new CompiledModel(source, nodes, priors, rule, compatibility, likelihoods, graph, from);
    }

    /** Whether some of the rows become messages by a rule. */
    boolean hasRuledRows() {
        return likelihoods.stream().anyMatch(rows -> rows.rule() != null);
    }

    /** The rows of the one response, if they are independent and complete and have one predictor; otherwise null. */
    @Nullable
    ResponseRows plainRows() {
        return compatibility.rowsHave(Capability.PREDICTION_CRITERION)
                ? source.local().rows().responses().get(0)
                : null;
    }

    /** The values of the first response's constant parameters at a state, in standardized units. */
    double[] familyValues(State state) {
        return nodes.values(
                nodes.family(model().responses().get(0)), nodes.coordinates().read(state));
    }

    /** A method's name, followed by what it does with priors that are not normal and rows that are not conjugate. */
    String describe(String name) {
        return Stream.of(
                        Stream.of(name),
                        nodes.priorSites().stream().map(PriorSites::description),
                        likelihoods.stream().flatMap(rows -> rows.description(start).stream()),
                        source.description().stream())
                .flatMap(phrases -> phrases)
                .filter(phrase -> !phrase.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
    }

    /** The costs of the steps near a solved state. */
    CostBudget budget(State solved, Workers workers) {
        CoefficientNode coefficients = nodes.coefficients();
        CostBudget budget = new CostBudget(
                        coefficients.cost(),
                        nodes.priorSites().stream()
                                .mapToDouble(PriorSites::cost)
                                .sum(),
                        coefficients.footprint(),
                        workers)
                .plusForms(Math.min(likelihoods.size() - 1, MOST_DENSE_FORMS), coefficients.footprint());
        for (LikelihoodFragment rows : likelihoods) {
            budget = rows.budget(solved, budget);
        }
        return budget;
    }
}
