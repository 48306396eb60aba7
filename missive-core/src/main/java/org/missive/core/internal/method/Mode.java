package org.missive.core.internal.method;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;

/**
 * The point at which the hyperparameters' posterior is highest, with the latent nodes integrated out.
 *
 * @param run its state has point beliefs, and its objective is the log of the joint density of data and coordinates
 * @param spreads a first guess at each coordinate's posterior standard deviation
 * @param information the {@link AverageInformation} there, if the search happens to have it
 */
public record Mode(Run run, double[] spreads, double @Nullable [] information) {
    /** Searches from a state, which may be empty, until a pass gains less than the tolerance. */
    public static Mode find(FactorGraph graph, State start, double tolerance, Progress progress) {
        HyperparameterOptimizer ascent = new HyperparameterOptimizer(graph);
        Function<State, Run> solver = state -> {
            graph.updateLatents(state);
            HyperparameterOptimizer.Optimum optimum = ascent.maximize(state, 0.1 * tolerance);
            int steps = optimum.bounds().size();
            Outcome outcome = optimum.reached() ? new Outcome.Converged(steps) : new Outcome.NotConverged(steps, 1);
            return new Run(optimum.state(), optimum.bounds().get(steps - 1), optimum.bounds(), outcome);
        };
        Run run = new Passes(graph, solver, Passes.Goal.within(tolerance, progress)).run(start);
        return new Mode(run, ascent.spreads(), ascent.information(run.state()));
    }
}
