package org.missive.core.internal.method;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.Outcome;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;

/** Solves a graph with its hyperparameters held at a place. */
final class ConditionalSolver {
    private ConditionalSolver() {}

    /**
     * The solved state, or null if the precision is not positive definite.
     *
     * @param goal how far to pass over the sites, or null to leave them as they are
     * @param slack the last change to forgive in sites that do not reach the goal
     */
    static @Nullable State at(FactorGraph graph, State near, double[] place, Passes.@Nullable Goal goal, double slack) {
        State state = near.copy();
        try {
            new Coordinates(graph.hyperparameters()).move(state, place);
            if (goal == null) {
                graph.updateLatents(state);
                return state;
            }
            Run run = new Passes(graph, frozen -> solve(graph, frozen), goal).run(state);
            return run.outcome() instanceof Outcome.NotConverged stopped && !(stopped.lastChange() < slack)
                    ? null
                    : run.state();
        } catch (NotPositiveDefiniteException tooFar) {
            return null;
        }
    }

    /** The objective at a solved state, or minus infinity if there is none. */
    static double logDensity(FactorGraph graph, @Nullable State state) {
        double logValue = state == null ? Double.NaN : graph.collapsedBound(state);
        return Double.isFinite(logValue) ? logValue : Double.NEGATIVE_INFINITY;
    }

    private static Run solve(FactorGraph graph, State state) {
        graph.updateLatents(state);
        return new Run(state, graph.collapsedBound(state), List.of(), new Outcome.Converged(1));
    }
}
