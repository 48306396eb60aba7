package org.missive.core.internal.schedule;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.numerics.StepControl;
import org.missive.core.internal.util.Workers;

/**
 * The loop that repeats a {@link Schedule} until its objective settles. A sweep that lowers a bound, makes a precision
 * improper or gives no finite objective is taken back and tried at half the length. An objective that is no bound may
 * fall, and its sweeps are shortened when it oscillates.
 */
public final class Sweeps {
    /** The share of the objective below which a gain is rounding error. */
    private static final double ROUNDING = 1e-12;

    /** A bound may fall by so many times that error, since it is a sum of many terms. */
    private static final double ROUNDINGS_FORGIVEN = 100;

    /** Gains of alternating sign that keep more than this share of their size are an oscillation. */
    private static final double OSCILLATING = 0.7;

    /** The share of a sweep below which damping would only hide an oscillation from the test of convergence. */
    private static final double MOST_DAMPED = 0.05;

    /** The slowest geometric approach that is allowed for when the gain still to come is estimated. */
    private static final double SLOWEST_RATE = 0.999;

    private Sweeps() {}

    /**
     * How far to go.
     *
     * @param tolerance the estimated gain still to come, in units of log evidence, below which the loop ends
     */
    public record Goal(double tolerance, int mostSweeps, Progress progress) {
        public Goal {
            if (!(tolerance >= 0) || mostSweeps < 1) {
                throw new IllegalArgumentException("needs a tolerance of at least 0, and at least one sweep");
            }
        }
    }

    /** Runs {@link Schedule#of(FactorGraph)}. */
    public static Run run(FactorGraph graph, State start, Goal goal) {
        return run(Schedule.of(graph), start, goal);
    }

    /**
     * Runs from a state, which may be empty and is left unchanged. If no sweep succeeds, the run holds that state, an
     * empty trace and an objective of minus infinity.
     *
     * @throws CancellationException if the thread is interrupted
     */
    public static Run run(Schedule schedule, State start, Goal goal) {
        boolean bounded = schedule.bounded();
        List<Double> trace = new ArrayList<>();
        State state = start;
        double objective = Double.NEGATIVE_INFINITY;
        double gain = Double.POSITIVE_INFINITY;
        double largestGain = 0;
        StepControl step = new StepControl(StepControl.SHORTEST);
        boolean settled = false;
        int sweeps = 0;
        while (!settled && sweeps < goal.mostSweeps() && !step.hasStalled()) {
            Workers.checkInterrupted();
            sweeps++;
            State next = state.copy();
            double reached = attempt(schedule, next, step.length());
            double noise = ROUNDING * Math.abs(reached);
            if (!Double.isFinite(reached)
                    || (bounded && reached < objective - goal.tolerance() - ROUNDINGS_FORGIVEN * noise)) {
                step.reject();
                continue;
            }
            double before = gain;
            gain = (reached - objective) / step.length();
            double recent = Math.max(Math.abs(before), Math.abs(gain));
            // An objective that may turn round is flat for a moment as it does, so there both gains count.
            double toCome = bounded ? geometricSum(before, gain) : recent;
            settled = toCome < goal.tolerance() || (goal.tolerance() > 0 && recent <= noise);
            if (!bounded && gain * before < 0 && Math.abs(gain) > OSCILLATING * Math.abs(before)) {
                step.damp(MOST_DAMPED);
            } else {
                step.accept(bounded ? StepControl.Guard.BOUND : StepControl.Guard.NONE);
            }
            state = next;
            objective = reached;
            trace.add(objective);
            largestGain = Double.isFinite(toCome) ? Math.max(largestGain, toCome) : largestGain;
            goal.progress()
                    .report(
                            "fitting",
                            Math.max(
                                    StepControl.progress(largestGain, toCome, goal.tolerance()),
                                    (double) sweeps / goal.mostSweeps()));
        }
        Outcome outcome = settled ? new Outcome.Converged(sweeps) : new Outcome.NotConverged(sweeps, Math.abs(gain));
        return new Run(state, objective, trace, outcome);
    }

    /** Makes a set number of whole sweeps in a state, as a filter with a fixed budget does. None is taken back. */
    public static Run repeat(Schedule schedule, State state, int sweeps) {
        for (int sweep = 0; sweep < sweeps; sweep++) {
            schedule.sweep(state, 1);
        }
        return new Run(state, schedule.objective(state), List.of(), new Outcome.Converged(sweeps));
    }

    private static double attempt(Schedule schedule, State state, double length) {
        try {
            schedule.sweep(state, length);
            return schedule.objective(state);
        } catch (NotPositiveDefiniteException tooFar) {
            return Double.NaN;
        }
    }

    /** The sum of the geometric series that the last two gains begin, so that slow progress is not taken for convergence. */
    private static double geometricSum(double before, double gain) {
        double rate = gain / before;
        return Math.abs(gain) / (1 - (rate > 0 ? Math.min(rate, SLOWEST_RATE) : 0));
    }
}
