package org.missive.models.internal.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.chain.ChainBelief;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.schedule.Extrapolation;
import org.missive.core.internal.schedule.Schedule;
import org.missive.core.internal.schedule.Sweeps;
import org.missive.models.dynamics.Factorization;
import org.missive.models.internal.series.Computed;
import org.missive.models.internal.series.Scale;
import org.missive.models.internal.volatility.Control;
import org.missive.models.internal.volatility.NormalMoments;
import org.missive.models.internal.volatility.Parameter;
import org.missive.models.internal.volatility.VarianceNodes;
import org.missive.models.internal.volatility.Volatility;

/** Runs a tracker over a whole series, and reads the result. */
public final class SeriesSmoother {
    private static final int MOST_SWEEPS = 2000; // beyond this the fit is reported as not converged
    private static final double TOLERANCE = 1e-3; // log evidence, for a short series
    private static final double TOLERANCE_PER_STEP = 1e-6; // the same for each step of a long one

    private final Scheme scheme;
    private final Hierarchy hierarchy;
    private final int steps;

    private SeriesSmoother(Scheme scheme, double[] series) {
        this.scheme = scheme;
        int end = series.length;
        // Steps after the last observation say nothing of the rest, though a factorized belief would think so.
        while (Double.isNaN(series[end - 1])) {
            end--;
        }
        steps = end;
        double[] values = new double[steps];
        Arrays.setAll(values, t -> series[t] - scheme.scale().centre());
        hierarchy = new Hierarchy(scheme, values, scheme.shape().orders());
    }

    public static Tracked run(TrackerSettings settings, double[] series, Progress progress) {
        SeriesSmoother smoother = new SeriesSmoother(Scheme.of(settings, series), series);
        try {
            return smoother.read(smoother.solve(progress), series.length);
        } catch (NotPositiveDefiniteException e) {
            throw Scale.beyondRange(e);
        }
    }

    private Run solve(Progress progress) {
        FirstGuess guess = new FirstGuess(scheme, hierarchy);
        Schedule schedule = new Extrapolation(new SeriesSchedule(hierarchy, SeriesSchedule.Parameters.LEARNED));
        Sweeps.Goal goal = new Sweeps.Goal(Math.max(TOLERANCE, TOLERANCE_PER_STEP * steps), MOST_SWEEPS, progress);
        State start = guess.state(FirstGuess.Regimes.BY_RANK);
        // With the level as the only unknown, its first belief is exact.
        Run best = scheme.shape().layers() == 1 && !scheme.shape().binary() && !scheme.learns()
                ? new Run(start, schedule.objective(start), List.of(), new Outcome.Converged(1))
                : Sweeps.run(schedule, start, goal);
        if (Collections.max(scheme.shape().regimes()) > 1) {
            Run other = Sweeps.run(schedule, guess.state(FirstGuess.Regimes.EVEN), goal);
            best = other.objective() > best.objective() ? other : best;
        }
        if (!Double.isFinite(best.objective())) {
            throw new NotPositiveDefiniteException();
        }
        return best;
    }

    private Tracked read(Run run, int length) {
        State shown = scheme.method().factorization() == Factorization.JOINT
                ? LinearResponse.widenLayers(hierarchy, run.state())
                : run.state();
        IntFunction<FilterState> path = path(shown);
        double centre = scheme.scale().centre();
        FilterState last = withLags(path.apply(steps - 1), shown);
        List<StepSummary> after = new ArrayList<>();
        while (steps + after.size() < length) {
            last = last.predicted();
            after.add(last.snapshot(centre));
        }

        return new Tracked(
                new Computed<>(length, t -> t < steps ? path.apply(t).snapshot(centre) : after.get(t - steps)),
                last,
                centre,
                -run.objective(),
                run.outcome(),
                () -> withLags(
                                path(LinearResponse.widen(hierarchy, run.state()))
                                        .apply(0),
                                run.state())
                        .parameters());
    }

    /** The same beliefs with each autoregression's coefficients and last values. */
    private FilterState withLags(FilterState beliefs, State state) {
        List<FilterState.Layer> layers = new ArrayList<>(beliefs.layers());
        hierarchy.autoregressions.forEach((layer, lagged) -> layers.set(
                layer,
                new FilterState.Layer(
                        Lags.atEnd(state.get(lagged.chain()), state.get(lagged.coefficients())),
                        layers.get(layer).volatility())));
        return new FilterState(layers, beliefs.noise());
    }

    /** The beliefs at each step, in which a layer has only its present value. */
    private IntFunction<FilterState> path(State state) {
        List<IntFunction<FilterState.Layer>> layers = new ArrayList<>();
        for (int layer = 0; layer < hierarchy.chains.size(); layer++) {
            ChainBelief chain = state.get(hierarchy.chains.get(layer));
            VarianceNodes nodes = hierarchy.steps.get(layer).nodes();
            IntFunction<Volatility> volatility = nodes.read(state);
            int[] order = order(nodes, state);
            layers.add(t -> new FilterState.Layer(
                    Lags.walk(NormalMoments.of(chain, chain.size() - steps + t)),
                    order.length == 1
                            ? volatility.apply(t)
                            : volatility.apply(t).reordered(order)));
        }
        Volatility noise = hierarchy.noise == null
                ? null
                : hierarchy.noise.nodes().read(state).apply(0);
        return t -> new FilterState(layers.stream().map(layer -> layer.apply(t)).toList(), noise);
    }

    /** Regimes go from the calmest up, unless their priors tell them apart. */
    private static int[] order(VarianceNodes nodes, State state) {
        boolean alike = Stream.of(nodes.offsets(), nodes.couplings())
                .allMatch(each -> each.stream().map(Parameter::prior).distinct().count() == 1);
        Control[] controls = nodes.controls(state);
        return IntStream.range(0, controls.length)
                .boxed()
                .sorted(Comparator.comparingDouble(
                        k -> alike ? controls[k].offset().mean() : k))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
