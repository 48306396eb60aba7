package org.missive.core.internal.method;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.prior.HeldCoefficients;
import org.missive.core.internal.util.Workers;

/**
 * A graph's objective as a function of its point estimates: the held coefficients, if any, then the hyperparameters'
 * coordinates. Unlike on a {@link HyperparameterPosterior}, the sites are solved exactly enough for second differences.
 */
final class Profile {
    private static final int MOST_PASSES = 300; // its tolerance is near rounding, so it needs many
    private static final double SLACK = 1e-3; // the last change in log likelihood that is forgiven
    private static final double TOLERANCE = 1e-11; // log likelihood: second differences need it near rounding
    private static final double ROUNDING = 2e-14; // the share of the objective that rounding adds to that

    private final FactorGraph graph;
    private final @Nullable HeldCoefficients held;
    private final Coordinates coordinates;
    private final double tolerance;
    private State near;

    Profile(FactorGraph graph, @Nullable HeldCoefficients held, Run start) {
        this.graph = graph.keepingWorkingModels();
        this.held = held;
        coordinates = new Coordinates(graph.hyperparameters());
        tolerance = TOLERANCE + ROUNDING * Math.abs(start.objective());
        near = start.state();
    }

    /** The number of held coefficients. */
    int leading() {
        return held == null ? 0 : held.indices().length;
    }

    double[] place(State state) {
        return join(
                held == null
                        ? new double[0]
                        : held.pick(state.get(held.coefficients()).mean()),
                coordinates.read(state));
    }

    /** Makes later solutions start from a solved state. */
    void startFrom(State state) {
        near = state;
    }

    /**
     * The solved state, or null if the precision is not positive definite.
     *
     * @param messages which of the sites' messages will be read
     */
    @Nullable
    State solved(double[] place, Passes.Messages messages) {
        Workers.checkInterrupted();
        State start = near.copy();
        if (held != null) {
            start.set(held, Arrays.copyOf(place, leading()));
        }
        double[] rest = Arrays.copyOfRange(place, leading(), place.length);
        if (graph.sites().isEmpty()) {
            return ConditionalSolver.at(graph, start, rest, null, 0);
        }
        Passes.Goal goal = new Passes.Goal(tolerance, MOST_PASSES, messages, Progress.SILENT);
        State settled = ConditionalSolver.at(graph, start, rest, goal, SLACK);
        if (settled == null) {
            // Near a singular covariance matrix, rounding alone changes the objective by more than the tolerance.
            settled = ConditionalSolver.at(
                    graph,
                    start,
                    rest,
                    new Passes.Goal(1e4 * tolerance, MOST_PASSES, messages, Progress.SILENT),
                    SLACK);
        }
        // One more refresh makes the sites' terms of the objective exact at this place.
        return settled == null
                ? null
                : ConditionalSolver.at(graph, Passes.refreshed(graph, settled, goal), rest, null, 0);
    }

    /** The objective at a solved state, or minus infinity if there is none. */
    double logDensity(@Nullable State state) {
        return ConditionalSolver.logDensity(graph, state);
    }

    /** The gradient, for an objective that is stationary in the sites; not a number if the precision is not positive definite. */
    double[] gradient(double[] place) {
        State state = solved(place, Passes.Messages.ALL);
        if (state == null) {
            return Vectors.filled(place.length, Double.NaN);
        }
        double[] first = held == null
                ? new double[0]
                : held.pick(graph.collect(held.coefficients(), state)
                        .total()
                        .slope(state.get(held.coefficients()).mean()));
        return join(first, new HyperparameterOptimizer(graph).gradient(state));
    }

    private static double[] join(double[] first, double[] second) {
        return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }
}
