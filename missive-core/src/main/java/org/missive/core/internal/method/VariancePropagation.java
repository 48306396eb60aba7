package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.AutoregressiveLikelihood;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.SparseGaussianLikelihood;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.util.Workers;
import org.missive.core.internal.variance.SiteGraph;

/**
 * Expectation propagation on the hyperparameters too (Kim and Wand 2018, "On expectation propagation for generalized,
 * linear and mixed models"), by {@link Passes} over a {@link SiteGraph}.
 */
public final class VariancePropagation {
    private static final int MOST_PASSES = 500; // beyond this there is no fixed point to reach
    private static final double SCALAR_TOLERANCE = 1e-9; // log evidence, where all sites are scalar and exact
    private static final double TOLERANCE = 1e-7; // the same where some come from quadrature
    private static final double ROUNDING = 1e-12; // the share of the objective that rounding adds

    private VariancePropagation() {}

    /**
     * The result.
     *
     * @param graph the graph of sites, to which the run's state belongs
     */
    public record Result(FactorGraph graph, Run run) {
        /** Whether some Gaussian rows are held as sums, so that their errors' parameters were left to mean field. */
        public boolean hasRowsWithoutSites() {
            return graph.fragments().stream()
                    .anyMatch(fragment -> fragment instanceof AutoregressiveLikelihood
                            || fragment instanceof SparseGaussianLikelihood);
        }
    }

    /** The hyperparameters that the published method does not cover: all but noise variances and those of single effects. */
    public static List<Hyperparameter<?, ?>> beyondPublished(FactorGraph model) {
        List<Hyperparameter<?, ?>> others = new ArrayList<>(model.hyperparameters());
        for (Fragment fragment : model.fragments()) {
            if (fragment instanceof GaussianLikelihood rows) {
                others.remove(rows.noise());
            } else if (fragment instanceof GaussianPenalty penalty
                    && penalty.covariance().order() == 1) {
                others.remove(penalty.covariance());
            }
        }
        return others;
    }

    /**
     * Runs from a state with a spread belief for every node.
     *
     * @param meanField the hyperparameters to leave to mean field
     */
    public static Result run(
            FactorGraph model,
            List<? extends Hyperparameter<?, ?>> meanField,
            State start,
            Workers workers,
            Progress progress) {
        State state = start.copy();
        FactorGraph graph = SiteGraph.of(model, node -> !meanField.contains(node), state, workers);
        Function<State, Run> solver = frozen -> {
            graph.updateLatents(frozen);
            graph.updateHyperparameters(frozen);
            return new Run(frozen, graph.bound(frozen), List.of(), new Outcome.Converged(1));
        };
        boolean lone = meanField.isEmpty()
                && model.hyperparameters().stream()
                        .allMatch(node -> node instanceof CovarianceNode && node.dimension() == 1);
        double tolerance = (lone ? SCALAR_TOLERANCE : TOLERANCE) + ROUNDING * Math.abs(model.bound(start));
        return new Result(
                graph,
                new Passes(graph, solver, new Passes.Goal(tolerance, MOST_PASSES, Passes.Messages.ALL, progress))
                        .run(state));
    }
}
