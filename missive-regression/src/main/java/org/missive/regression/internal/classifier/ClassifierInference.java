package org.missive.regression.internal.classifier;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.density.Hinge;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.InteriorPoint;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.inference.CompiledModel;
import org.missive.regression.internal.inference.Estimate;
import org.missive.regression.internal.inference.Inference;
import org.missive.regression.internal.penalty.Penalized;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.ResponseRows;
import org.missive.regression.internal.training.TrainingTable;

/**
 * The support vector classifier: the coefficients that minimize the hinge loss and the penalties, whose common strength
 * is chosen by cross-validation. It has no posterior. The spread about the optimum is that of the normal distribution
 * nearest to the loss's pseudo-posterior, and is a guide only.
 */
public final class ClassifierInference implements Inference {
    private static final int FOLDS = 10; // the customary number

    /** The most rows that cross-validation uses. With more, the penalty hardly matters. */
    private static final int MOST_VALIDATED = 3000;

    /** The sizes that the prior gives each curve or group effect, in units of the margin, double from this. */
    private static final double SMALLEST = 0.0625;

    private static final int SIZES = 10; // doublings, which reach 32 margins
    private static final double FOLD_TOLERANCE = 1e-3; // held-out losses need no more
    private static final double FINAL_TOLERANCE = 1e-8; // of the optimum that is reported
    private static final int SPREAD_ROUNDS = 6; // of matching the curvature; it is a guide only
    private static final double LEAST_RISE = 1.002; // the ratio of losses that is more than the folds' tolerance

    /** What held-out rows come to. */
    private record Score(double size, double loss, double errorRate) {}

    @Override
    public List<Rule> rules() {
        return List.of(Rule.GVA);
    }

    @Override
    public Estimate run(CompiledModel compiled, FitSettings settings, Consumer<String> warnings) {
        TrainingTable training = compiled.source().local();
        Penalties penalties = new Penalties(compiled);
        Score chosen = choose(training, penalties, settings);
        State state = penalties.pinned(chosen.size());
        Outcome outcome = new Outcome.Converged(0);
        List<LikelihoodFragment> contests = new ArrayList<>();
        for (ResponseRows encoded : training.rows().responses()) {
            RowLikelihood.Rows part = encoded.response().rows(encoded.design(training.pattern()), encoded.data());
            Function<QuadraticForm, Gaussian> given = penalties.given(chosen.size());
            InteriorPoint.Solution solution = InteriorPoint.solve(
                    part.design(),
                    part.responses(),
                    given,
                    compiled.nodes().coefficients(),
                    FINAL_TOLERANCE,
                    settings.workers());
            outcome = outcome.converged() ? solution.outcome() : outcome;
            QuadraticForm message = message(part, solution, null, settings.workers());
            for (int round = 0; round < SPREAD_ROUNDS; round++) {
                message = message(part, solution, given.apply(message), settings.workers());
            }
            contests.add(new RowSummary(compiled.nodes().coefficients(), message));
        }
        CompiledModel solved = compiled.with(contests, state);
        solved.graph().update(compiled.nodes().coefficients(), state);
        String method = "interior point" + (penalties.isEmpty() ? "" : ", penalty by " + FOLDS + "-fold cv")
                + ", cv error " + TextTable.fixed(100 * chosen.errorRate(), 1) + "%";
        return Estimate.of(solved, method, new Run(state, Double.NaN, List.of(), outcome))
                .as(Objective.CRITERION)
                .with(FitDiagnostics.shortcuts(
                        training.count() > MOST_VALIDATED
                                ? Stream.of("cross-validation used a sample of about " + MOST_VALIDATED + " rows")
                                : Stream.empty()));
    }

    /** A message that keeps the optimum where it is, with the loss's mean curvature under a belief as its precision. */
    private static QuadraticForm message(
            RowLikelihood.Rows part, InteriorPoint.Solution solution, @Nullable Gaussian belief, Workers workers) {
        return part.design()
                .sum(workers, 0, () -> (tile, totals) -> {
                    if (belief == null) {
                        tile.predict(solution.localMean());
                    } else {
                        tile.predict(solution.localMean(), belief.factor().localInverse());
                    }
                    Row row = new Row();
                    for (int r = 0, index = tile.firstRow(); r < tile.count(); r++, index++) {
                        part.responses().load(index, row);
                        new Hinge().average(row, tile.mean(r) + row.offset, belief == null ? 1 : tile.variance(r));
                        double precision = row.weight * row.precision;
                        tile.send(
                                r,
                                precision,
                                precision * tile.mean(r) + (2 * row.response - 1) * solution.multipliers()[index]);
                    }
                })
                .form(0);
    }

    /** Weakens the penalty until the held-out loss has risen twice. The loss is far steadier than the count of errors. */
    private static Score choose(TrainingTable training, Penalties penalties, FitSettings settings) {
        Folds folds = Folds.of(training, FOLDS, MOST_VALIDATED, settings.seed());
        Score best = null;
        for (int k = 0, rises = 0; k < (penalties.isEmpty() ? 1 : SIZES) && rises < 2; k++) {
            settings.progress().report("validating", (double) k / SIZES);
            double size = SMALLEST * (1 << k);
            Function<QuadraticForm, Gaussian> given = penalties.given(size);
            double[] sums = new double[2];
            settings.workers()
                    .map(
                            FOLDS,
                            fold -> folds.score(
                                    fold,
                                    (design, responses) -> InteriorPoint.solve(
                                                    design,
                                                    responses,
                                                    given,
                                                    penalties.compiled().nodes().coefficients(),
                                                    FOLD_TOLERANCE,
                                                    Workers.SERIAL)
                                            .localMean()))
                    .forEach(one -> Vectors.addScaled(sums, 1, one));
            Score score = new Score(size, sums[0], sums[1]);
            rises = best == null || score.loss() < LEAST_RISE * best.loss() ? 0 : rises + 1;
            best = best == null || score.loss() < best.loss() ? score : best;
        }
        return Objects.requireNonNull(best);
    }

    /** The coefficients' prior, at one size for all the penalized terms. */
    private record Penalties(CompiledModel compiled) {
        Penalties {
            for (Penalized penalty : compiled.nodes().penalties()) {
                if (!penalty.others().isEmpty()
                        || !penalty.support().isEmpty()
                        || penalty.prior() instanceof SiteFragment<?>) {
                    throw new BadInputException(
                            "family hinge",
                            "its optimum needs quadratic penalties, which adaptive, wavelet and sparse terms do not have; use s() or te(), or method vmp");
                }
            }
        }

        boolean isEmpty() {
            return compiled.nodes().hyperparameters().isEmpty();
        }

        State pinned(double size) {
            State state = new State();
            compiled.nodes().scales().forEach(scale -> pin(scale.node(), size / scale.amplitude(), state));
            compiled.nodes().variations().forEach(variation -> pin(variation.node(), size, state));
            return state;
        }

        private static void pin(CovarianceNode node, double sd, State state) {
            state.set(node, CovarianceBelief.point(Matrices.diagonal(Vectors.filled(node.order(), sd * sd))));
        }

        Function<QuadraticForm, Gaussian> given(double size) {
            CoefficientNode node = compiled.nodes().coefficients();

            FactorGraph priors = Graphs.of(compiled.nodes(), compiled.priors(), List.of());
            State state = pinned(size);
            return message -> {
                CoefficientNode.Inbox inbox = priors.collect(node, state.copy());
                inbox.add(1, message);
                return node.belief(inbox);
            };
        }
    }
}
