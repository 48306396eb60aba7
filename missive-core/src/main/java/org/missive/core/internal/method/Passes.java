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
import org.missive.core.internal.numerics.StepControl;

/**
 * The one loop over the rows: solve the conjugate graph that the frozen sites make, refresh the sites there, and
 * repeat. A step that lowers a bound, or makes a precision improper, is taken back and halved. Where the objective is
 * no bound, as in expectation propagation, steps are damped as soon as the beliefs oscillate.
 */
final class Passes {
    /** Passes in a full fit. Pólya-Gamma bounds on rare events need some hundreds. */
    private static final int MOST_PASSES = 2000;

    /** A site sensitivity below which a pass is as good as a Newton step. */
    private static final double NEWTON_SENSITIVITY = 0.02;

    /** Newton's steps square the rate; this power allows for their not being exact. */
    private static final double NEWTON_ORDER = 1.5;

    // The gains in log evidence below which the rate of Newton's steps, and of any others, can be extrapolated.
    private static final double NEWTON_REACH = 50;
    private static final double LINEAR_REACH = 1;

    /** The gain in log evidence of a step of a twentieth of a standard deviation. */
    private static final double NEGLIGIBLE_GAIN = 1e-3;

    /** That of half a standard deviation: the furthest that quadrature error puts a bound's maximum from the fixed point. */
    private static final double NEARBY_GAIN = 0.1;

    /** A predicted gain of so many tolerances is not convergence, however little the bound rose. */
    private static final double FAR_TOLERANCES = 10;

    /** A share of a step so short that a bound which still rejects it has reached its maximum. */
    private static final double SHORT_STEP = 0.1;

    /** The share of a bound that rounding may lose. */
    private static final double ROUNDING = 1e-12;

    // An objective that is no bound has overshot if it falls by this much log evidence and this share of itself.
    private static final double OVERSHOOT = 5;
    private static final double OVERSHOOT_SHARE = 0.05;

    private final FactorGraph graph;
    private final Function<State, Run> solver;
    private final Goal goal;

    /** The messages that a refresh must give. Those to the hyperparameters cost more, and are needless while they stay put. */
    enum Messages {
        ALL,
        TO_LATENTS
    }

    /**
     * How far to go.
     *
     * @param tolerance the change between passes, in units of log evidence, below which the loop ends
     * @param messages which of the sites' messages will be read
     */
    record Goal(double tolerance, int mostPasses, Messages messages, Progress progress) {
        static Goal within(double tolerance, Progress progress) {
            return new Goal(tolerance, MOST_PASSES, Messages.ALL, progress);
        }
    }

    /** A solved state, and beside it the same beliefs with refreshed sites. */
    private record Pass(Run solved, State refreshed, double objective) {}

    /** A solved state, and what a full step would have gained on the frozen graph: a squared distance moved. */
    private record Step(Run solved, double predictedGain) {}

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
        StepControl control = new StepControl(StepControl.SHORTEST);
        double change = Double.POSITIVE_INFINITY;
        double largestChange = 0;
        int passes = 1;
        for (; !(change < goal.tolerance()) && passes < goal.mostPasses() && !control.hasStalled(); passes++) {
            double length = control.length();
            Step step = step(current, length);
            if (step != null && !bounded && nextGain(step, change, length) < goal.tolerance()) {
                trace.add(current.objective() + step.predictedGain());
                return ended(step.solved(), trace, passes, nextGain(step, change, length));
            }
            Pass next = step == null ? null : refreshed(step.solved());
            if (step == null
                    || next == null
                    || !(next.objective() > (bounded ? leastBound(current) : leastStationary(current, step)))) {
                // A bound that is found by coarse quadrature may have its maximum beside the fixed point, which then is
                // the goal.
                boolean beside = bounded
                        && length < SHORT_STEP
                        && step != null
                        && step.predictedGain() >= NEGLIGIBLE_GAIN
                        && step.predictedGain() < NEARBY_GAIN;
                bounded &= !beside;
                if (beside) {
                    control.restart();
                } else {
                    control.reject();
                }
                continue;
            }
            // A bound that is found by quadrature may stop rising just short of the messages' fixed point.
            boolean stalled = length < SHORT_STEP && step.predictedGain() < NEGLIGIBLE_GAIN;
            // A step to the far side of the maximum may leave a bound as it was, and only its predicted gain shows it.
            boolean far = step.predictedGain() > NEARBY_GAIN + FAR_TOLERANCES * goal.tolerance();
            change = !bounded || far
                    ? step.predictedGain()
                    : stalled ? 0 : Math.abs(next.objective() - current.objective()) / length;
            if (oscillates(earlier, step, length)) {
                control.damp(0);
            } else {
                control.accept(bounded ? StepControl.Guard.BOUND : StepControl.Guard.NONE);
            }
            earlier = bounded ? null : beliefs(current.solved().state());
            current = next;
            trace.add(current.objective());
            largestChange = Math.max(largestChange, change);
            goal.progress().report("fitting", StepControl.progress(largestChange, change, goal.tolerance()));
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

    /** What one more pass would gain, if gains shrink as they last did and no faster than sites and damping allow. */
    private double nextGain(Step step, double lastGain, double length) {
        double sensitivity = 0;
        for (SiteFragment<?> site : graph.sites()) {
            sensitivity = Math.max(sensitivity, site.sensitivity(step.solved().state()));
        }
        double rate = step.predictedGain() / lastGain;
        // Where predictors have little variance a pass is a Newton step, so its rate falls as fast as its gain does.
        boolean newton = sensitivity < NEWTON_SENSITIVITY && rate > 0;
        rate = newton ? Math.max(Math.pow(rate, NEWTON_ORDER), sensitivity * sensitivity) : Math.max(rate, sensitivity);
        rate = Math.max(rate, (1 - length) * (1 - length));
        return step.predictedGain() < (newton ? NEWTON_REACH : LINEAR_REACH)
                ? step.predictedGain() * Math.min(1, rate)
                : step.predictedGain();
    }

    private double leastBound(Pass current) {
        return current.objective() - (goal.tolerance() + ROUNDING * Math.abs(current.objective()));
    }

    /** An objective that is no bound may fall, though not as it does when a step overshoots. */
    private static double leastStationary(Pass current, Step step) {
        return current.objective()
                - (OVERSHOOT + step.predictedGain() + OVERSHOOT_SHARE * Math.abs(current.objective()));
    }

    /** Whether the new beliefs are nearer to those of two passes ago than to the last. */
    private boolean oscillates(@Nullable State earlier, Step step, double length) {
        if (earlier == null) {
            return false;
        }
        State crossed = earlier.copy();
        graph.sites().forEach(site -> copy(site, step.solved().state(), crossed));
        return step.solved().objective() - graph.bound(crossed) < step.predictedGain() * length * length;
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
            refresh(site, refreshed, goal.messages());
        }
        return refreshed;
    }

    private static <S> void refresh(SiteFragment<S> site, State state, Messages messages) {
        state.set(site, messages == Messages.TO_LATENTS ? site.refreshHeld(state) : site.refresh(state));
    }

    private static <S> void copy(SiteFragment<S> site, State from, State to) {
        to.set(site, from.get(site));
    }

    private static <S> void damp(SiteFragment<S> site, State used, State proposed, double length) {
        proposed.set(site, site.between(used.get(site), proposed.get(site), length));
    }
}
