package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.fragment.GaussianLikelihood;
import org.missive.core.internal.fragment.GaussianPenalty;
import org.missive.core.internal.fragment.Hyperpriors;
import org.missive.core.internal.fragment.ScalePrior;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;
import org.missive.core.internal.variance.EffectSites;
import org.missive.core.internal.variance.NoiseSites;
import org.missive.core.internal.variance.ScalePriorSite;
import org.missive.core.internal.variance.VarianceSites;

/**
 * Expectation propagation on the variance nodes too (Kim and Wand 2018, "On expectation propagation for generalized,
 * linear and mixed models"). Each factor between coefficients and a lone variance becomes sites, which leaves a graph
 * whose nodes are tied by sites alone. Any other hyperparameter keeps its mean-field update.
 */
public final class VariancePropagation {
    private static final double TOLERANCE = 1e-9;

    private VariancePropagation() {}

    /**
     * The result.
     *
     * @param graph the graph of sites, to which the run's state belongs
     * @param meanField the hyperparameters that were left to mean field
     */
    public record Result(FactorGraph graph, Run run, List<Hyperparameter<?, ?>> meanField) {}

    /** Runs from a state with a spread belief for every node. The rows are those of the graph's Gaussian likelihood. */
    public static Result run(
            FactorGraph model, Design design, Responses responses, State start, Workers workers, Progress progress) {
        State state = start.copy();
        List<Fragment> fragments = new ArrayList<>();
        List<Hyperparameter<?, ?>> rest = new ArrayList<>(model.hyperparameters());
        for (Fragment fragment : Hyperpriors.marginal(model).fragments()) {
            VarianceSites sites = null;
            if (fragment instanceof GaussianLikelihood rows) {
                sites = new NoiseSites(rows, design, responses, workers);
            } else if (fragment instanceof GaussianPenalty penalty
                    && penalty.covariance().order() == 1) {
                sites = new EffectSites(penalty);
            } else if (fragment instanceof ScalePrior prior && !rest.contains(prior.variance())) {
                sites = new ScalePriorSite(prior);
            }
            if (sites != null) {
                rest.remove(sites.variance());
                state.set(sites, sites.meanField(start));
            }
            fragments.add(sites == null ? fragment : sites);
        }
        FactorGraph graph = new FactorGraph(fragments, model.hyperparameters());
        Function<State, Run> solver = frozen -> {
            graph.updateLatents(frozen);
            graph.updateHyperparameters(frozen);
            return new Run(frozen, graph.bound(frozen), List.of(), new Outcome.Converged(1));
        };
        double tolerance = (rest.isEmpty() ? TOLERANCE : 1e-7) + 1e-12 * design.rows();
        return new Result(graph, new Passes(graph, solver, Passes.Goal.within(tolerance, progress)).run(state), rest);
    }
}
