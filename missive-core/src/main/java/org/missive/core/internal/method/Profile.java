package org.missive.core.internal.method;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.fragment.HeldCoefficients;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;

/**
 * A graph's objective as a function of its point estimates: the held coefficients, if any, then the hyperparameters'
 * coordinates. Unlike on a {@link Surface}, the sites are solved tightly enough for second differences.
 */
final class Profile {
    private static final int MOST_PASSES = 300;

    private final FactorGraph graph;
    private final @Nullable HeldCoefficients held;
    private final Coordinates coordinates;
    private final double tolerance;
    private State near;

    Profile(FactorGraph graph, @Nullable HeldCoefficients held, Run start) {
        this.graph = graph;
        this.held = held;
        coordinates = new Coordinates(graph.hyperparameters());
        tolerance = 1e-11 + 2e-14 * Math.abs(start.objective());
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
     * The solved state, or null where the arithmetic gives out.
     *
     * @param forGradient whether the sites' messages to hyperparameters will be read
     */
    @Nullable
    State solved(double[] place, boolean forGradient) {
        Workers.checkInterrupted();
        State state = near.copy();
        if (held != null) {
            state.set(held, Arrays.copyOf(place, leading()));
        }
        try {
            coordinates.move(state, Arrays.copyOfRange(place, leading(), place.length));
            if (!graph.sites().isEmpty()) {
                Run run = new Passes(
                                graph,
                                this::solve,
                                new Passes.Goal(tolerance, MOST_PASSES, !forGradient, Progress.SILENT))
                        .run(state);
                if (run.outcome() instanceof Outcome.NotConverged stopped && !(stopped.lastChange() < 1e-3)) {
                    return null;
                }
                state = run.state();
                for (SiteFragment<?> site : graph.sites()) {
                    refresh(site, state, forGradient);
                }
            }
            graph.updateLatents(state);
            return state;
        } catch (NotPositiveDefiniteException tooFar) {
            return null;
        }
    }

    /** The objective at a solved state, or minus infinity if there is none. */
    double height(@Nullable State state) {
        double height = state == null ? Double.NaN : graph.collapsedBound(state);
        return Double.isFinite(height) ? height : Double.NEGATIVE_INFINITY;
    }

    /** The gradient, for an objective that is stationary in the sites; not a number where the arithmetic gives out. */
    double[] gradient(double[] place) {
        State state = solved(place, true);
        if (state == null) {
            return Vectors.filled(place.length, Double.NaN);
        }
        double[] first = held == null
                ? new double[0]
                : held.pick(graph.collect(held.coefficients(), state)
                        .total()
                        .slope(state.get(held.coefficients()).mean()));
        return join(first, new Ascent(graph).gradient(state));
    }

    private Run solve(State state) {
        graph.updateLatents(state);
        return new Run(state, graph.collapsedBound(state), List.of(), new Outcome.Converged(1));
    }

    private static <S> void refresh(SiteFragment<S> site, State state, boolean forGradient) {
        state.set(site, forGradient ? site.refresh(state) : site.refreshHeld(state));
    }

    private static double[] join(double[] first, double[] second) {
        return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }
}
