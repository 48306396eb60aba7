package org.missive.models.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.Marginal;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.schedule.Sweeps;

/** One run of a tracker over a whole series: where it starts, and what is read from its end. */
final class Smoother {
    private static final int MOST_SWEEPS = 2000;
    private static final double TOLERANCE = 1e-3;
    private static final double TOLERANCE_PER_STEP = 1e-6;
    private static final int WINDOW = 20;

    private final Scheme scheme;
    private final double[] values;
    private final Hierarchy hierarchy;
    private final Run run;

    /** The beliefs to report. */
    private final State shown;

    Smoother(Tracker tracker, double[] series, Progress progress) {
        scheme = new Scheme(tracker, Scale.of(series, tracker));
        values = Vectors.along(series, -scheme.scale().centre(), Vectors.filled(series.length, 1));
        hierarchy = new Hierarchy(scheme, values);
        Sweeps.Goal goal =
                new Sweeps.Goal(Math.max(TOLERANCE, TOLERANCE_PER_STEP * values.length), MOST_SWEEPS, progress);
        // With the level as the only unknown, its first belief is exact.
        boolean exact = tracker.layers == 1 && !tracker.binary && !scheme.learns();
        Run best = exact ? settled(start(false)) : Sweeps.run(new Extrapolation(hierarchy), start(false), goal);
        if (IntStream.range(0, tracker.layers).anyMatch(layer -> tracker.regimes(layer) > 1)) {
            Run other = Sweeps.run(new Extrapolation(hierarchy), start(true), goal);
            best = other.objective() > best.objective() ? other : best;
        }
        if (!Double.isFinite(best.objective())) {
            throw Scale.beyondRange(new NotPositiveDefiniteException());
        }
        run = best;
        shown = tracker.factorization == Factorization.JOINT ? widened() : best.state();
    }

    private Run settled(State state) {
        double objective = hierarchy.objective(state);
        return new Run(state, objective, List.of(objective), new Outcome.Converged(1));
    }

    private State widened() {
        try {
            return LinearResponse.widenLayers(hierarchy, run.state());
        } catch (NotPositiveDefiniteException lostToRounding) {
            return run.state();
        }
    }

    Run run() {
        return run;
    }

    /** The beliefs at the last step, from which a filter can go on. */
    Stack last() {
        return last(shown);
    }

    /** The parameters, with the doubt that comes from not knowing the states. */
    Map<String, Marginal> parameters() {
        return last(LinearResponse.widen(hierarchy, run.state())).parameters();
    }

    private Stack last(State state) {
        List<Layer> layers = new ArrayList<>();
        for (int layer = 0; layer < hierarchy.chains.size(); layer++) {
            BandedGaussian chain = state.get(hierarchy.chains.get(layer));
            int lags = scheme.tracker().lags(layer);
            Lags window = new Lags(chain.means(values.length, lags), chain.covariances(values.length, lags));
            layers.add(new Layer(
                    window,
                    volatility(
                            state,
                            hierarchy.steps.get(layer),
                            scheme.steps(layer).floor())));
        }
        if (hierarchy.coefficients != null) {
            BandedGaussian belief = state.get(hierarchy.coefficients);
            layers.get(0).lags.regress(belief.means(0, belief.size()), belief.covariances(0, belief.size()));
        }
        ControlledVariance noise = hierarchy.noise;
        return new Stack(
                scheme,
                layers,
                noise == null ? null : volatility(state, noise, scheme.noise().floor()));
    }

    /** Hands over the beliefs at each step in turn. */
    void forEachStep(Consumer<Step> consumer) {
        Stack stack = last();
        List<int[]> orders = hierarchy.steps.stream().map(this::order).toList();
        for (int t = 0; t < values.length; t++) {
            for (int layer = 0; layer < orders.size(); layer++) {
                BandedGaussian chain = shown.get(hierarchy.chains.get(layer));
                Layer now = stack.layer(layer);
                now.mean = chain.mean(chain.size() - values.length + t);
                now.variance = chain.variance(chain.size() - values.length + t);
                share(hierarchy.steps.get(layer), t, orders.get(layer), now.volatility.shares);
            }
            consumer.accept(stack.step());
        }
    }

    private Volatility volatility(State state, ControlledVariance variance, double floor) {
        int[] order = order(variance);
        List<Control> controls = variance.controls(state);
        double[] shares = new double[order.length];
        share(variance, values.length - 1, order, shares);
        double[] counts =
                (variance.regimes == null ? Transitions.prior(1) : run.state().get(variance.regimes.matrix)).counts();
        double[] sorted = new double[counts.length];
        Arrays.setAll(sorted, k -> counts[order[k / order.length] * order.length + order[k % order.length]]);
        return new Volatility(Arrays.stream(order).mapToObj(controls::get).toList(), floor, shares, sorted);
    }

    private void share(ControlledVariance variance, int step, int[] order, double[] shares) {
        for (int k = 0; k < order.length; k++) {
            shares[k] = variance.regimes == null
                    ? 1
                    : run.state().get(variance.regimes.path).probability(step, order[k]);
        }
    }

    /** Regimes go from the calmest up, unless their priors tell them apart. */
    private int[] order(ControlledVariance variance) {
        boolean alike = Stream.of(variance.offsets, variance.couplings)
                .allMatch(each -> each.stream().map(Parameter::prior).distinct().count() == 1);
        return IntStream.range(0, variance.offsets.size())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        k -> alike ? run.state().get(variance.offsets.get(k)).mean() : k))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Regimes that start alike stay alike, so they are spread over the local variances: by rank, or evenly. */
    private State start(boolean evenly) {
        double[] path = filledIn();
        double[] logs = scheme.learns() ? localLogVariances(path) : new double[1];
        State state = new State();
        for (ControlledVariance variance : hierarchy.steps) {
            int count = variance.offsets.size();
            boolean fromData = variance == hierarchy.steps.get(0) && hierarchy.noise != null;
            for (int k = 0; k < count && count > 1; k++) {
                Parameter offset = variance.offsets.get(k);
                double place = (k + 0.5) / count;
                double low = logs[logs.length / 20];
                double even = low + k * (logs[logs.length - 1 - logs.length / 20] - low) / (count - 1);
                double value = !fromData
                        ? offset.prior().mean() + (evenly ? 8 : 4) * (place - 0.5)
                        : 0.1 * place + (evenly ? even : logs[(int) (place * logs.length)]);
                state.set(offset, offset.near(value));
            }
        }
        if (hierarchy.noise != null) {
            Parameter noise = hierarchy.noise.offsets.get(0);
            state.set(noise, noise.near(logs[logs.length / 10] - 1.5));
        }
        try {
            hierarchy.settle(state, path);
        } catch (NotPositiveDefiniteException e) {
            throw Scale.beyondRange(e);
        }
        return state;
    }

    /** The values with gaps, and the lags before the start, filled by the last one seen. */
    private double[] filledIn() {
        double[] path = new double[hierarchy.chains.get(0).size()];
        for (int i = path.length - values.length, t = 0; t < values.length; i++, t++) {
            path[i] = Double.isNaN(values[t]) ? path[i - 1] : values[t];
        }
        return path;
    }

    /** The log mean squared change in each window, sorted. Windows that hardly move are left out. */
    private double[] localLogVariances(double[] path) {
        double[] windows = new double[Math.max(1, path.length / WINDOW)];
        for (int i = 1; i < Math.min(path.length, WINDOW * windows.length); i++) {
            windows[i / WINDOW] += (path[i] - path[i - 1]) * (path[i] - path[i - 1]) / WINDOW;
        }
        double usual = 2 * Math.log(scheme.scale().step());
        double[] logs = Arrays.stream(windows)
                .map(Math::log)
                .filter(log -> log > usual - WINDOW)
                .sorted()
                .toArray();
        return logs.length == 0 ? new double[] {usual} : logs;
    }
}
