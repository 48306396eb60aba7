package org.missive.regression.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.method.MaximumLikelihood;
import org.missive.core.internal.method.PenaltySearch;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.Hyperpriors;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Method;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.training.FitSettings;

/**
 * The penalties that minimize a criterion of prediction (Krivobokova 2006, "Theoretical and practical aspects of
 * penalized spline smoothing"). The search starts at the REML fit, which also gives any shape and the noise level in Cp.
 */
record CriterionInference(Method criterion) implements Inference {
    /** A share of an effect's variance, or a number of degrees of freedom, that counts as none. */
    private static final double SINGULAR = 0.02;

    /** A variance of standardized effects that is as good as infinite. */
    private static final double UNSHRUNK = 1e4;

    @Override
    public List<Rule> rules() {
        return List.of(Rule.LAPLACE);
    }

    @Override
    public Estimate run(CompiledModel given, FitSettings settings, Consumer<String> warnings) {
        CompiledModel compiled = Variants.flat(given, settings);
        Nodes nodes = compiled.nodes();
        FactorGraph graph = Hyperpriors.flat(compiled.graph());

        MaximumLikelihood.Result reml = MaximumLikelihood.run(
                graph,
                null,
                graph.sites().isEmpty()
                        ? MaximumLikelihood.Gradients.FROM_MESSAGES
                        : MaximumLikelihood.Gradients.BY_DIFFERENCES,
                LikelihoodInference.start(given, graph),
                Progress.SILENT);
        Criteria criteria =
                new Criteria(criterion, compiled, settings, reml.run().state());
        int dimension = nodes.coordinates().dimension();
        int free = dimension - nodes.family().size();
        Run run = PenaltySearch.run(
                graph,
                reml.run(),
                free,
                solved -> criteria.score(solved) + Hyperpriors.barriers(graph, solved),
                settings.progress());
        State state = run.state();
        Criteria.Sums sums = criteria.sums(state);
        if (sums.degrees()
                        > Math.min(
                                        nodes.coefficients().size()
                                                - compiled.priors().aliased().size(),
                                        criteria.rows())
                                - 0.01
                && free > 0) {
            warnings.accept(Spelling.of(criterion)
                    + " is least with no penalty at all; raise k if the curve needs it, or use reml");
        }
        warnIfSingular(nodes, state, warnings);
        double[] place = nodes.coordinates().read(state);
        double[] covariance = new double[dimension * dimension];
        for (int j = free; j < dimension; j++) {
            covariance[j * dimension + j] = reml.hyperparameters().covariance()[j * dimension + j];
        }
        if (compiled.model().responses().get(0).isConjugate()) {
            // Only ratios of variances were chosen. All move together so that the noise variance is RSS/(n − df).
            double residual = Math.max(criteria.rows() - sums.degrees(), 1e-3);
            double move = 0.5 * Math.log(sums.deviance() / residual) - place[free];
            place = Vectors.along(place, move, nodes.coordinates().gather(CriterionInference::scales));
            covariance[covariance.length - 1] = 0.5 / residual;
            nodes.coordinates().pin(state, place);
        }
        return Estimate.of(
                        compiled,
                        compiled.describe(Spelling.of(criterion)),
                        run,
                        new Hyperposterior.Wald(place, covariance))
                .as(Objective.CRITERION, Double.NaN)
                .with(Map.of("model", criteria.figures(sums)))
                .placed(null);
    }

    /** One for each of a node's coordinates that is a log standard deviation. */
    private static double[] scales(Hyperparameter<?, ?> node) {
        return Arrays.copyOf(
                Vectors.filled(node instanceof CovarianceNode covariance ? covariance.order() : 0, 1),
                node.dimension());
    }

    private void warnIfSingular(Nodes nodes, State state, Consumer<String> warnings) {
        for (Nodes.Variation variation : nodes.variations()) {
            Cholesky factor = state.get(variation.node()).centre();
            double[] matrix = factor.matrix();
            int order = factor.order();
            boolean tied = IntStream.range(0, order)
                    .anyMatch(k -> Math.pow(factor.get(k, k), 2) < SINGULAR * matrix[k * order + k]);
            boolean free = Vectors.maxAbs(matrix) > UNSHRUNK;
            if (tied || free || variation.penalty().effectiveDegrees(state) < SINGULAR) {
                warnings.accept("singular fit: " + Spelling.of(criterion) + " is least where the effects of "
                        + variation.group()
                        + (free ? " are not shrunk at all" : tied ? " are perfectly correlated" : " vanish")
                        + "; simplify the model, or use auto");
            }
        }
    }
}
