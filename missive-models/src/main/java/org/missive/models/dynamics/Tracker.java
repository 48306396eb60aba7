package org.missive.models.dynamics;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.series.Scale;
import org.missive.models.internal.series.Warmup;
import org.missive.models.internal.tracking.RunningFilter;
import org.missive.models.internal.tracking.SeriesSmoother;
import org.missive.models.internal.tracking.StepSummary;
import org.missive.models.internal.tracking.TrackerSettings;
import org.missive.models.internal.tracking.TrackerSettings.Method;
import org.missive.models.internal.tracking.TrackerSettings.Shape;

/**
 * A model of a noisy series and its volatility: a stack of layers, each of which sets the variance of the steps of the
 * one below. Instances are immutable, and priors that are not set come from the scale of the data.
 *
 * <pre>{@code
 * Track track = Tracker.hgf(2).smooth(prices);
 * double volatility = track.steps().get(99).volatility(1).mean();
 * List<Step> ahead = track.forecast(10);
 * }</pre>
 *
 * <p>Layers count from 1. The parameters are {@code sigma}, the standard deviation of the noise; {@code omega1},
 * {@code kappa1} and so on, which give a layer's steps the variance exp(κz + ω) for the state z of the next; and for
 * the top layer the standard deviation of its steps, such as {@code sd2}. A regime's own is {@code omega1[2]}. A
 * layer's state before the first step is {@code start1}. A value of NaN is missing.
 */
public final class Tracker {
    private final TrackerSettings settings;

    Tracker(TrackerSettings settings) {
        this.settings = settings;
    }

    /** Returns the local level: a random walk with noise, for which filtering is Kalman's. */
    public static Tracker localLevel() {
        return hgf(1);
    }

    /** Returns the hierarchical Gaussian filter, whose layers are all random walks. The level is one of them. */
    public static Tracker hgf(int layers) {
        return new Tracker(new TrackerSettings(Shape.walk(layers), Method.USUAL, Map.of()));
    }

    /** Returns a noisy autoregression about the series' mean. With more than one layer its volatility drifts. */
    public static Tracker autoregression(int order, int layers) {
        return new Tracker(new TrackerSettings(Shape.autoregression(order, layers), Method.USUAL, Map.of()));
    }

    /**
     * Makes each layer, from the first up, an autoregression with so many lags; 0 is a random walk. A higher layer with
     * lags returns to 0, so that the volatility returns to exp(ω/2).
     */
    public Tracker withOrders(int... orders) {
        return with(settings.shape().withOrders(orders));
    }

    /** Lets the variance of each layer's steps, from the first up, switch among so many regimes. */
    public Tracker withRegimes(int... counts) {
        return with(settings.shape().withRegimes(counts));
    }

    /** Puts each step in its most probable regime, instead of weighing them all. */
    public Tracker withHardRegimes() {
        Method old = settings.method();
        return with(new Method(old.factorization(), old.rule(), old.iterations(), /* hard= */ true));
    }

    /** Takes observations as 0 or 1, through a probit link. A value between them is a soft label. */
    public Tracker withBinaryObservations() {
        return with(new Shape(settings.shape().orders(), settings.shape().regimes(), /* binary= */ true));
    }

    /** Sets how a structured belief in a volatility is made Gaussian, and makes a joint filter structured. */
    public Tracker withRule(VolatilityRule newRule) {
        return with(settings.method().withRule(newRule));
    }

    /** Sets the dependence that beliefs keep. The default is {@link Factorization#JOINT}. */
    public Tracker withFactorization(Factorization newFactorization) {
        Method old = settings.method();
        return with(new Method(newFactorization, old.rule(), old.iterations(), old.hard()));
    }

    /** Fixes the filter's iterations at each step, and makes a joint filter structured. Else it stops when settled. */
    public Tracker withIterations(int count) {
        return with(settings.method().withIterations(count));
    }

    /** Gives a parameter a normal prior or, if it is a standard deviation, gives one to its logarithm. */
    public Tracker withPrior(String name, double mean, double sd) {
        double most = name.startsWith("start") ? Scale.LARGEST : 460;
        if (!(Math.abs(mean) <= most && sd >= 1 / Scale.LARGEST && sd <= most)) {
            throw new BadInputException(
                    name,
                    "a prior with mean " + mean + " and sd " + sd
                            + " is out of range; give a positive sd, with both below " + Words.number(most));
        }
        return with(name, new ScalarBelief(mean, sd));
    }

    /** Holds a parameter at a value. Each κ is held at 1 unless it is given a prior. */
    public Tracker withKnown(String name, double value) {
        if (name.startsWith("start")) {
            throw new BadInputException(name, "a state cannot be known; give it a narrow prior");
        }
        boolean logged = TrackerSettings.isStandardDeviation(name);
        double held = logged ? Math.log(value) : value;
        if (!(Math.abs(held) <= (logged ? 230 : 460))) {
            throw new BadInputException(
                    name,
                    value + " is out of range; give "
                            + (logged ? "a positive, finite value" : "a value between -460 and 460"));
        }
        return with(name, new ScalarBelief(held, 0));
    }

    /** Returns the number of layers. */
    public int layers() {
        return settings.shape().layers();
    }

    /** Returns the number of regimes of each layer. */
    public int[] regimes() {
        return settings.shape().regimes().stream().mapToInt(Integer::intValue).toArray();
    }

    /** Returns whether observations are binary. */
    public boolean isBinary() {
        return settings.shape().binary();
    }

    /** Returns the beliefs at each step given the whole series, in time linear in its length. */
    public Track smooth(double[] series) {
        return smooth(series, Progress.SILENT);
    }

    /** As {@link #smooth(double[])}, reporting its progress. */
    public Track smooth(double[] series, Progress progress) {
        return new Track(SeriesSmoother.run(settings, series, progress));
    }

    /**
     * Returns the beliefs at each step given the series so far, as a {@link Filter} finds them. It starts from the values
     * up to the 20th that is observed.
     */
    public Track filter(double[] series) {
        RunningFilter filter = RunningFilter.start(settings, Warmup.of(series));
        List<StepSummary> steps = new ArrayList<>(series.length);
        for (double value : series) {
            steps.add(filter.next(value));
        }
        return new Track(filter.summary(steps));
    }

    /**
     * Returns a filter that stands before the first step.
     *
     * @param warmup the first values, some 20, which set the scale and a first guess at the parameters. They are still to be
     *     passed to {@link Filter#next}
     */
    public Filter start(double... warmup) {
        return new Filter(RunningFilter.start(settings, warmup));
    }

    /** Returns a description in words, such as "hierarchical Gaussian filter, 2 layers". */
    @Override
    public String toString() {
        Shape shape = settings.shape();
        String orders = listed(shape.orders(), 0);
        String regimes = listed(shape.regimes(), 1);
        String walk = layers() > 1 ? "hierarchical Gaussian filter" : "local level";
        return (isBinary() ? "binary " : "")
                + (orders.isEmpty() ? walk : "autoregression of order " + orders)
                + (layers() > 1 ? ", " + layers() + " layers" : "")
                + (regimes.isEmpty() ? "" : ", " + regimes + (settings.method().hard() ? " hard" : "") + " regimes");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tracker tracker && settings.equals(tracker.settings);
    }

    @Override
    public int hashCode() {
        return settings.hashCode();
    }

    private Tracker with(Shape shape) {
        return new Tracker(new TrackerSettings(shape, settings.method(), settings.priors()));
    }

    private Tracker with(Method method) {
        return new Tracker(new TrackerSettings(settings.shape(), method, settings.priors()));
    }

    private Tracker with(String name, ScalarBelief prior) {
        Map<String, ScalarBelief> priors = new HashMap<>(settings.priors());
        priors.put(name, prior);
        return new Tracker(new TrackerSettings(settings.shape(), settings.method(), priors));
    }

    /** The layers' counts, up to the last that is not the usual one. */
    private static String listed(List<Integer> counts, int usual) {
        int end = counts.size();
        while (end > 0 && counts.get(end - 1) == usual) {
            end--;
        }
        return counts.stream().limit(end).map(String::valueOf).collect(Collectors.joining(" and "));
    }
}
