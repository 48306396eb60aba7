package org.missive.regression.internal.inference;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.FellnerSchall;
import org.missive.core.internal.method.Louis;
import org.missive.core.internal.method.MaximumLikelihood;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.prior.HeldCoefficients;
import org.missive.core.internal.prior.Hyperpriors;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.regression.Factorization;
import org.missive.regression.Method;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.ExplicitCoefficientMixture;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.posterior.WaldMarginals;
import org.missive.regression.internal.training.FitSettings;

/** {@link Method#REML}, which integrates the unpenalized coefficients out, and {@link Method#ML}, which holds them. */
record LikelihoodInference(Method method) implements Inference {
    private boolean restricted() {
        return method == Method.REML;
    }

    /** A gain in the objective below which a first, cheap stage hands over. */
    private static final double START_TOLERANCE = 0.5;

    @Override
    public List<Rule> rules() {
        return List.of(Rule.LAPLACE, Rule.EP, Rule.GVA, Rule.JENSEN, Rule.POLYA_GAMMA);
    }

    @Override
    public List<Factorization> factorizations() {
        return restricted() ? List.of(Factorization.NONE) : List.of(Factorization.NONE, Factorization.TERMS);
    }

    @Override
    public Estimate run(CompiledModel given, FitSettings settings, Consumer<String> warnings) {
        CompiledModel compiled = Variants.flat(given, settings);
        CoefficientNode node = compiled.nodes().coefficients();
        boolean rows = compiled.hasRuledRows();
        boolean termwise = settings.options().factorization() == Factorization.TERMS;
        UnaryOperator<Information> kept = termwise ? untied(compiled, rows) : UnaryOperator.identity();
        HeldCoefficients held =
                new HeldCoefficients(node, restricted() ? new int[0] : Variants.unpenalized(compiled), kept);
        FactorGraph graph = Hyperpriors.flat(compiled.graph(), held);
        boolean integrates = held.indices().length + compiled.priors().aliased().size() < node.size();
        MaximumLikelihood.Result result = MaximumLikelihood.run(
                graph,
                (rows || termwise) && held.indices().length > 0 ? held : null,
                rows && integrates && compiled.rule() == Rule.LAPLACE
                        ? MaximumLikelihood.Gradients.BY_DIFFERENCES
                        : MaximumLikelihood.Gradients.FROM_MESSAGES,
                start(given, graph),
                settings.progress());
        if (!restricted() && compiled.rule() == Rule.JENSEN && rows && compiled.plainRows() != null) {
            FactorGraph exact =
                    Hyperpriors.flat(Variants.ruled(compiled, Rule.GVA).graph());
            result = Louis.of(graph, exact, held, result.run()).orElse(result);
        }
        warn(compiled, result, warnings);
        State state = result.run().state();
        boolean bound =
                integrates && (termwise || (rows && Pairings.of(compiled.rule()).bounded()));
        String name = Spelling.of(settings.method()) + (termwise ? ", independent terms" : "");
        Estimate estimate = Estimate.of(
                        compiled,
                        compiled.describe(name),
                        raised(result.run(), constant(compiled)),
                        result.hyperparameters())
                .as(
                        restricted()
                                ? Objective.RESTRICTED_LIKELIHOOD
                                : bound ? Objective.LIKELIHOOD_BOUND : Objective.LIKELIHOOD);
        Information total = graph.collect(node, state).total();
        return estimate.with(
                        restricted() ? Map.of() : LikelihoodFigures.of(compiled, settings, total, result, warnings))
                .placed(
                        rows || termwise
                                ? new ExplicitCoefficientMixture(
                                        widened(kept.apply(total), held, result.heldCovariance()),
                                        List.of(state.get(node).mean()))
                                : null);
    }

    /** A Gaussian for each term is a variational family, which only a bound can choose from. */
    private static UnaryOperator<Information> untied(CompiledModel compiled, boolean rows) {
        if (rows && !Pairings.of(compiled.rule()).bounded()) {
            throw new BadInputException(
                    "factorization terms",
                    "under ml it needs a bound, and so the rule gva, jensen or polya-gamma; choose one of those rules, or leave it out");
        }
        int[] terms = Variants.terms(compiled);
        return total -> total.untied(terms);
    }

    private static Run raised(Run run, double constant) {
        return new Run(
                run.state(),
                run.objective() + constant,
                run.trace().stream().map(value -> value + constant).toList(),
                run.outcome());
    }

    /** Without their priors, variances could fall to zero on the rows' first rough messages, and never come back. */
    static State start(CompiledModel withPriors, FactorGraph graph) {
        return graph.sites().isEmpty()
                ? FellnerSchall.maximize(graph, withPriors.nodes().coefficients(), withPriors.start(), START_TOLERANCE)
                : Mode.find(withPriors.graph(), withPriors.start(), START_TOLERANCE, Progress.SILENT)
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
    private double constant(CompiledModel compiled) {
        RegressionModel model = compiled.model();
        Map<Integer, Double> units = new HashMap<>();
        for (Coefficient coefficient : model.coefficients()) {
            SparseVector weights = coefficient.combination();
            units.put(
                    coefficient.index(), weights.values()[Arrays.binarySearch(weights.indices(), coefficient.index())]);
        }
        for (Nodes.Curve curve : compiled.nodes().curves()) {
            for (int k = 0; k < curve.term().form().free().size(); k++) {
                units.put(curve.place().model() + k, curve.predictor().scale());
            }
        }
        return Arrays.stream(Variants.unpenalized(compiled))
                .mapToDouble(index -> (restricted() ? Math.log(Objects.requireNonNull(units.get(index))) : 0)
                        - Variants.logFlatDensity())
                .sum();
    }

    private static void warn(CompiledModel compiled, MaximumLikelihood.Result result, Consumer<String> warnings) {
        List<String> onEdge = WaldMarginals.of(compiled.nodes(), result.hyperparameters()).entrySet().stream()
                .filter(entry -> Double.isNaN(entry.getValue().sd()))
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
        if (!onEdge.isEmpty()) {
            warnings.accept(
                    "singular fit: there is no standard error for " + Words.list(onEdge)
                            + ", since the likelihood is highest on the edge of the range or is flat; simplify the model, or use auto");
        }
        if (compiled.nodes().coefficients().pattern().isCrossed()) {
            warnings.accept("two crossed groupings are too large to factor, so the likelihood is approximate");
        }
    }
}
