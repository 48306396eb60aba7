package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;

/**
 * The one loop over the rows: solve the conjugate graph that the frozen sites make, refresh the sites there, and
 * repeat. A step that lowers a bound, or makes a precision improper, is taken back and halved.
 */
final class Passes {
    private static final int MOST_PASSES = 2000;
    private static final double SHORTEST_STEP = 1e-4;

    private final FactorGraph graph;
    private final Function<State, Run> solver;
    private final double tolerance;
    private final Progress progress;
    private final boolean bounded;

    /** A solved state, and beside it the same beliefs with refreshed sites. */
    private record Pass(Run solved, State refreshed, double objective) {}

    /**
     * Prepares the loop.
     *
     * @param solver runs the graph with its sites frozen; it may change the state that it is given
     * @param tolerance the change between passes, in units of log evidence, below which the loop ends
     */
    Passes(FactorGraph graph, Function<State, Run> solver, double tolerance, Progress progress) {
        this.graph = graph;
        this.solver = solver;
        this.tolerance = tolerance;
        this.progress = progress;
        this.bounded = graph.sites().stream().allMatch(SiteFragment::bounded);
    }

    Run run(State start) {
        if (graph.sites().isEmpty()) {
            return solver.apply(start);
        }
        Pass current = pass(start);
        List<Double> trace = new ArrayList<>(List.of(current.objective()));
        double step = 1;
        double change = Double.POSITIVE_INFINITY;
        double firstChange = Double.NaN;
        int passes = 1;
        while (!(change < tolerance) && passes < MOST_PASSES && step > SHORTEST_STEP) {
            Pass next = attempt(current, step);
            passes++;
            if (next == null || !Double.isFinite(next.objective())) {
                step /= 2;
                continue;
            }
            double gain = next.objective() - current.objective();
            double noise = tolerance + 1e-12 * Math.abs(current.objective());
            if (bounded && gain < -noise) {
                step /= 2;
                continue;
            }
            double previousChange = change;
            change = bounded ? Math.abs(gain) / step : remaining(current, next, step);
            step = !bounded && change > previousChange ? 0.6 * step : Math.min(1, 1.3 * step);
            current = next;
            trace.add(current.objective());
            firstChange = Double.isNaN(firstChange) ? change : Math.max(firstChange, change);
            progress.report("fitting", Math.min(1, Math.log(firstChange / change) / Math.log(firstChange / tolerance)));
        }
        boolean converged = change < tolerance && current.solved().outcome().converged();
        return new Run(
                current.solved().state(),
                current.objective(),
                trace,
                converged ? new Outcome.Converged(passes) : new Outcome.NotConverged(passes, change));
    }

    private @Nullable Pass attempt(Pass from, double step) {
        State state = from.refreshed().copy();
        if (step < 1) {
            for (SiteFragment<?> site : graph.sites()) {
                damp(site, from.solved().state(), state, step);
            }
        }
        try {
            return pass(state);
        } catch (NotPositiveDefiniteException tooFar) {
            return null;
        }
    }

    private Pass pass(State state) {
        Run solved = solver.apply(state);
        State refreshed = solved.state().copy();
        for (SiteFragment<?> site : graph.sites()) {
            refresh(site, refreshed);
        }
        return new Pass(solved, refreshed, graph.bound(refreshed));
    }

    /** The symmetric Kullback-Leibler divergence between the beliefs of two passes, had the step been a full one. */
    private double remaining(Pass before, Pass after, double step) {
        double divergence = 0;
        for (SiteFragment<?> site : graph.sites()) {
            divergence += preference(
                            site, after.solved().state(), before.solved().state())
                    + preference(site, before.solved().state(), after.solved().state());
        }
        return Math.abs(divergence) / (step * step);
    }

    /** How much higher a state's site is, on average, under its own beliefs than under another state's. */
    private static <S> double preference(SiteFragment<S> site, State own, State other) {
        State crossed = other.copy();
        crossed.set(site, own.get(site));
        return site.expectedLogFactor(own) - site.expectedLogFactor(crossed);
    }

    private static <S> void refresh(SiteFragment<S> site, State state) {
        state.set(site, site.refresh(state));
    }

    private static <S> void damp(SiteFragment<S> site, State used, State proposed, double step) {
        proposed.set(site, site.between(used.get(site), proposed.get(site), step));
    }
}
