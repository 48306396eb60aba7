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
 * repeat. A step that lowers a bound, or makes a precision improper, is taken back and halved. Where the objective is
 * no bound, as in expectation propagation, steps are damped as soon as the beliefs swing back and forth.
 */
final class Passes {
    private static final double SHORTEST_STEP = 1e-4;
    private static final double TIGHT = 0.02;

    /** The promise of a step of a twentieth of a standard deviation. */
    private static final double NEGLIGIBLE = 1e-3;

    private static final double NEARBY = 0.1;

    private final FactorGraph graph;
    private final Function<State, Run> solver;
    private final Goal goal;

    /**
     * How far to go.
     *
     * @param tolerance the change between passes, in units of log evidence, below which the loop ends
     * @param held whether the hyperparameters stay put and nobody will read the sites' messages to them
     */
    record Goal(double tolerance, int mostPasses, boolean held, Progress progress) {
        static Goal within(double tolerance, Progress progress) {
            return new Goal(tolerance, 2000, false, progress);
        }
    }

    /** A solved state, and beside it the same beliefs with refreshed sites. */
    private record Pass(Run solved, State refreshed, double objective) {}

    /** A solved state, and what a full step would have gained on the frozen graph: a squared distance moved. */
    private record Step(Run solved, double promise) {}

    /** Takes the solver, which runs the graph with its sites frozen and may change the state that it is given. */
    Passes(FactorGraph graph, Function<State, Run> solver, Goal goal) {
        this.graph = graph;
        this.solver = solver;
        this.goal = goal;
    }

    Run run(State start) {
        if (graph.sites().isEmpty()) {
            return solver.apply(start);
        }
        Pass current = refreshed(solver.apply(start));
        boolean bounded = graph.sites().stream().allMatch(SiteFragment::bounded);
        State earlier = null;
        List<Double> trace = new ArrayList<>(List.of(current.objective()));
        double length = 1;
        double change = Double.POSITIVE_INFINITY;
        double largestChange = 0;
        int passes = 1;
        for (; !(change < goal.tolerance()) && passes < goal.mostPasses() && length > SHORTEST_STEP; passes++) {
            Step step = step(current, length);
            if (step != null && !bounded && nextPromise(step, change, length) < goal.tolerance()) {
                trace.add(current.objective() + step.promise());
                return ended(step.solved(), trace, passes, nextPromise(step, change, length));
            }
            Pass next = step == null ? null : refreshed(step.solved());
            if (step == null || next == null || !(next.objective() > lowest(current, step, bounded))) {
                // A bound that is found by coarse quadrature may peak beside the fixed point, which then is the goal.
                boolean beside = bounded
                        && length < 0.1
                        && step != null
                        && step.promise() >= NEGLIGIBLE
                        && step.promise() < NEARBY;
                bounded &= !beside;
                length = beside ? 0.5 : length / 2;
                continue;
            }
            // A bound that is found by quadrature may stop rising a hair short of the messages' fixed point.
            boolean stalled = length < 0.1 && step.promise() < NEGLIGIBLE;
            change =
                    !bounded ? step.promise() : stalled ? 0 : Math.abs(next.objective() - current.objective()) / length;
            length = swings(earlier, step, length) ? 0.7 * length : Math.min(1, (bounded ? 1.3 : 1.1) * length);
            earlier = bounded ? null : beliefs(current.solved().state());
            current = next;
            trace.add(current.objective());
            largestChange = Math.max(largestChange, change);
            double done = Math.log(largestChange / change) / Math.log(largestChange / goal.tolerance());
            goal.progress().report("fitting", done > 0 ? Math.min(1, done) : 0);
        }
        return ended(current.solved(), trace, passes, change);
    }

    private Run ended(Run solved, List<Double> trace, int passes, double change) {
        boolean converged = change < goal.tolerance() && solved.outcome().converged();
        Outcome outcome = converged ? new Outcome.Converged(passes) : new Outcome.NotConverged(passes, change);
        return new Run(solved.state(), trace.get(trace.size() - 1), trace, outcome);
    }

    private @Nullable Step step(Pass from, double length) {
        State state = from.refreshed().copy();
        if (length < 1) {
            for (SiteFragment<?> site : graph.sites()) {
                damp(site, from.solved().state(), state, length);
            }
        }
        double before = length < 1 ? graph.bound(state) : from.objective();
        try {
            Run solved = solver.apply(state);
            return new Step(solved, Math.abs(solved.objective() - before) / (length * length));
        } catch (NotPositiveDefiniteException tooFar) {
            return null;
        }
    }

    /** What one more pass would promise, if promises shrink as they last did and no faster than sites and damping allow. */
    private double nextPromise(Step step, double lastPromise, double length) {
        double sensitivity = 0;
        for (SiteFragment<?> site : graph.sites()) {
            sensitivity = Math.max(sensitivity, site.sensitivity(step.solved().state()));
        }
        double rate = step.promise() / lastPromise;
        // Where predictors are tight a pass is a Newton step, so its rate falls as fast as its promise does.
        boolean newton = sensitivity < TIGHT && rate > 0;
        rate = newton ? Math.max(Math.pow(rate, 1.5), sensitivity * sensitivity) : Math.max(rate, sensitivity);
        rate = Math.max(rate, (1 - length) * (1 - length));
        return step.promise() < (newton ? 50 : 1) ? step.promise() * Math.min(1, rate) : step.promise();
    }

    /** The least objective to accept. One that is no bound may fall, though not as it does when a step overshoots. */
    private double lowest(Pass current, Step step, boolean bounded) {
        double size = Math.abs(current.objective());
        return current.objective() - (bounded ? goal.tolerance() + 1e-12 * size : 5 + step.promise() + 0.05 * size);
    }

    /** Whether the new beliefs are nearer to those of two passes ago than to the last. */
    private boolean swings(@Nullable State earlier, Step step, double length) {
        if (earlier == null) {
            return false;
        }
        State crossed = earlier.copy();
        graph.sites().forEach(site -> copy(site, step.solved().state(), crossed));
        return step.solved().objective() - graph.bound(crossed) < step.promise() * length * length;
    }

    private State beliefs(State state) {
        State beliefs = state.copy();
        graph.sites().forEach(beliefs::forget);
        return beliefs;
    }

    private Pass refreshed(Run solved) {
        State refreshed = refreshed(graph, solved.state(), goal);
        return new Pass(solved, refreshed, graph.bound(refreshed));
    }

    /** The same beliefs with fresh sites. */
    static State refreshed(FactorGraph graph, State solved, Goal goal) {
        State refreshed = solved.copy();
        for (SiteFragment<?> site : graph.sites()) {
            refresh(site, refreshed, goal.held());
        }
        return refreshed;
    }

    private static <S> void refresh(SiteFragment<S> site, State state, boolean held) {
        state.set(site, held ? site.refreshHeld(state) : site.refresh(state));
    }

    private static <S> void copy(SiteFragment<S> site, State from, State to) {
        to.set(site, from.get(site));
    }

    private static <S> void damp(SiteFragment<S> site, State used, State proposed, double length) {
        proposed.set(site, site.between(used.get(site), proposed.get(site), length));
    }
}
