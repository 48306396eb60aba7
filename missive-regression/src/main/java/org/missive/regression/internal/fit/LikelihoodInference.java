package org.missive.regression.internal.fit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.missive.core.Progress;
import org.missive.core.internal.fragment.HeldCoefficients;
import org.missive.core.internal.fragment.Hyperpriors;
import org.missive.core.internal.fragment.RowLikelihood;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.FellnerSchall;
import org.missive.core.internal.method.MaximumLikelihood;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.regression.Rule;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.posterior.Placement;
import org.missive.regression.internal.posterior.WaldMarginals;

/** {@link Method#REML}, which integrates the unpenalized coefficients out, and {@link Method#ML}, which holds them. */
record LikelihoodInference(boolean restricted) implements Inference {
    /** A gain in the objective below which a first, cheap stage hands over. */
    private static final double ROUGH = 0.5;

    @Override
    public List<Rule> rules() {
        return List.of(Rule.LAPLACE, Rule.EP, Rule.GVA, Rule.JENSEN, Rule.POLYA_GAMMA);
    }

    @Override
    public Estimate run(Problem given, Settings settings, Consumer<String> warnings) {
        Problem problem = Variants.flat(given, settings);
        CoefficientNode node = problem.nodes().coefficients();
        HeldCoefficients held = new HeldCoefficients(node, restricted ? new int[0] : Variants.unpenalized(problem));
        FactorGraph graph = Hyperpriors.flat(problem.graph(), held);
        boolean rows = graph.sites().stream().anyMatch(RowLikelihood.class::isInstance);
        boolean integrates = held.indices().length + problem.priors().aliased().size() < node.size();
        MaximumLikelihood.Result result = MaximumLikelihood.run(
                graph,
                rows && held.indices().length > 0 ? held : null,
                !(rows && integrates && problem.rule() == Rule.LAPLACE),
                start(given, graph),
                settings.progress());
        State state = result.run().state();
        warn(problem, result, warnings);
        Objective objective = restricted
                ? Objective.RESTRICTED_LIKELIHOOD
                : rows && integrates && Pairings.of(problem.rule()).bounded()
                        ? Objective.LIKELIHOOD_BOUND
                        : Objective.LIKELIHOOD;
        double constant = constant(problem);
        Run run = new Run(
                state,
                result.run().objective() + constant,
                result.run().trace().stream().map(value -> value + constant).toList(),
                result.run().outcome());
        Estimate estimate = Estimate.of(
                        problem, problem.describe(Spelling.of(settings.method())), run, result.hyperparameters())
                .as(objective);
        if (!rows) {
            return estimate.placed(null);
        }
        Information total = graph.collect(node, state).total();
        double[] covariance = result.heldCovariance();
        Map<String, Map<String, Double>> figures = new LinkedHashMap<>();
        if (problem.likelihood() instanceof RowLikelihood && !restricted) {
            LikelihoodFigures.skewness(problem, settings, state, figures, warnings);
            if (problem.rule() == Rule.JENSEN || problem.rule() == Rule.GVA) {
                LikelihoodFigures.smoothTests(problem, total, state, figures);
            }
            covariance = problem.rule() == Rule.JENSEN
                    ? LikelihoodFigures.louis(problem, settings, held, state).orElse(covariance)
                    : covariance;
        }
        return estimate.with(figures)
                .placed(new Placement(
                        widened(total, held, covariance),
                        List.of(state.get(node).mean())));
    }

    /** Without their priors, variances could fall to zero on the rows' first rough messages, and never come back. */
    static State start(Problem withPriors, FactorGraph graph) {
        return graph.sites().isEmpty()
                ? FellnerSchall.climb(graph, withPriors.nodes().coefficients(), withPriors.start(), ROUGH)
                : Mode.find(withPriors.graph(), withPriors.start(), ROUGH, Progress.SILENT)
                        .run()
                        .state();
    }

    /** The precision under which the held coefficients have a given covariance, and the rest follow them as before. */
    private static Information widened(Information total, HeldCoefficients held, double[] covariance) {
        return covariance.length == 0
                ? total
                : total.plus(
                        held.indices(),
                        Vectors.along(
                                Cholesky.of(covariance).inverse(),
                                -1,
                                Cholesky.of(held.covariance(total.belief())).inverse()));
    }

    /** Takes out the stand-in for a flat prior and, under REML, makes it flat in the data's units. */
    private double constant(Problem problem) {
        Model model = problem.training().model();
        Map<Integer, Double> units = new HashMap<>();
        for (Coefficient coefficient : model.coefficients()) {
            SparseVector weights = coefficient.combination();
            units.put(
                    coefficient.index(), weights.values()[Arrays.binarySearch(weights.indices(), coefficient.index())]);
        }
        double scale = model.parts().get(0).response().scale();
        return Arrays.stream(Variants.unpenalized(problem))
                .mapToDouble(index ->
                        (restricted ? Math.log(units.getOrDefault(index, scale)) : 0) - Variants.logFlatDensity())
                .sum();
    }

    private static void warn(Problem problem, MaximumLikelihood.Result result, Consumer<String> warnings) {
        List<String> onEdge = WaldMarginals.of(problem.nodes(), result.hyperparameters()).entrySet().stream()
                .filter(entry -> Double.isNaN(entry.getValue().sd()))
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
        if (!onEdge.isEmpty()) {
            warnings.accept(
                    "singular fit: there is no standard error for " + Words.list(onEdge)
                            + ", since the likelihood is highest on the edge of the range or is flat; simplify the model, or use auto");
        }
        if (problem.nodes().coefficients().pattern().isCrossed()) {
            warnings.accept("two crossed groupings are too large to factor, so the likelihood is approximate");
        }
    }
}
