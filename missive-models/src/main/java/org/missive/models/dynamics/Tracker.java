package org.missive.models.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.util.Words;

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
    /** The number of observed values from which {@link #filter} takes its first scale. */
    public static final int WARMUP = 20;

    private static final int MOST_LAYERS = 20;
    private static final int MOST_REGIMES = 20;
    private static final int MOST_LAGS = 200;
    private static final int MOST_ITERATIONS = 10_000;

    final int layers;
    final int order;
    int[] regimes = {};
    boolean hard;
    boolean binary;
    int iterations;
    VolatilityRule rule = VolatilityRule.VARIATIONAL;
    Factorization factorization = Factorization.JOINT;
    final Map<String, ScalarBelief> priors = new TreeMap<>();

    private Tracker(int layers, int order) {
        this.layers = within("layers", layers, 1, MOST_LAYERS);
        this.order = order;
    }

    /** Returns the local level: a random walk with noise, for which filtering is Kalman's. */
    public static Tracker localLevel() {
        return hgf(1);
    }

    /** Returns the hierarchical Gaussian filter, whose layers are all random walks. The level is one of them. */
    public static Tracker hgf(int layers) {
        return new Tracker(layers, 0);
    }

    /** Returns a noisy autoregression about the series' mean. With more than one layer its volatility drifts. */
    public static Tracker autoregression(int order, int layers) {
        return new Tracker(layers, within("order", order, 1, MOST_LAGS));
    }

    /** Lets the variance of each layer's steps, from the first up, switch among so many regimes. */
    public Tracker withRegimes(int... counts) {
        if (counts.length > layers) {
            throw new BadInputException(
                    "regimes",
                    counts.length + " counts are given for " + Words.count(layers, "layer")
                            + "; give at most one for each");
        }
        return changed(next -> next.regimes = Arrays.stream(counts)
                .map(count -> within("regimes", count, 1, MOST_REGIMES))
                .toArray());
    }

    /** Puts each step in its most probable regime, instead of weighing them all. */
    public Tracker withHardRegimes() {
        return changed(next -> next.hard = true);
    }

    /** Takes observations as 0 or 1, through a probit link. A value between them is a soft label. */
    public Tracker withBinaryObservations() {
        return changed(next -> next.binary = true);
    }

    /** Sets how a structured belief in a volatility is made Gaussian, and makes a joint filter structured. */
    public Tracker withRule(VolatilityRule newRule) {
        return iterating().changed(next -> next.rule = Objects.requireNonNull(newRule));
    }

    /** Sets the dependence that beliefs keep. The default is {@link Factorization#JOINT}. */
    public Tracker withFactorization(Factorization newFactorization) {
        if (order > 0 && newFactorization == Factorization.MEAN_FIELD) {
            throw new BadInputException(
                    "factorization", "an autoregression needs its lags' joint belief; use structured");
        }
        return changed(next -> next.factorization = Objects.requireNonNull(newFactorization));
    }

    /** Fixes the filter's iterations at each step, and makes a joint filter structured. Else it stops when settled. */
    public Tracker withIterations(int count) {
        return iterating().changed(next -> next.iterations = within("iterations", count, 1, MOST_ITERATIONS));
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
        return changed(next -> next.priors.put(name, new ScalarBelief(mean, sd)));
    }

    /** Holds a parameter at a value. Each κ is held at 1 unless it is given a prior. */
    public Tracker withKnown(String name, double value) {
        if (name.startsWith("start")) {
            throw new BadInputException(name, "a state cannot be known; give it a narrow prior");
        }
        double held = isStandardDeviation(name) ? Math.log(value) : value;
        if (!(Math.abs(held) <= (isStandardDeviation(name) ? 230 : 460))) {
            throw new BadInputException(
                    name,
                    value + " is out of range; give "
                            + (isStandardDeviation(name)
                                    ? "a positive, finite value"
                                    : "a value between -460 and 460"));
        }
        return changed(next -> next.priors.put(name, new ScalarBelief(held, 0)));
    }

    /** Returns whether a parameter is a standard deviation, whose prior is on its logarithm. */
    public static boolean isStandardDeviation(String name) {
        return name.equals("sigma") || name.startsWith("sd");
    }

    /** Returns the number of layers. */
    public int layers() {
        return layers;
    }

    /** Returns the number of regimes of each layer. */
    public int[] regimes() {
        return IntStream.range(0, layers).map(this::regimes).toArray();
    }

    /** Returns whether observations are binary. */
    public boolean isBinary() {
        return binary;
    }

    /** Returns the beliefs at each step given the whole series, in time linear in its length. */
    public Track smooth(double[] series) {
        return smooth(series, Progress.SILENT);
    }

    /** As {@link #smooth(double[])}, reporting its progress. */
    public Track smooth(double[] series, Progress progress) {
        check(series);
        int end = series.length;
        while (end > 0 && Double.isNaN(series[end - 1])) {
            end--;
        }
        // Steps after the last observation say nothing of the rest, though a factorized belief would think so.
        Smoother smoother = new Smoother(this, Arrays.copyOf(series, end), progress);
        List<Step> steps = new ArrayList<>(series.length);
        smoother.forEachStep(steps::add);
        Stack last = smoother.last();
        while (steps.size() < series.length) {
            last.advance(Double.NaN);
            steps.add(last.step());
        }
        return new Track(
                steps, last, -smoother.run().objective(), smoother.run().outcome(), smoother::parameters);
    }

    /** Returns the beliefs at each step given the series so far, as a {@link Filter} finds them. */
    public Track filter(double[] series) {
        Filter filter = start(warmup(series));
        List<Step> steps = new ArrayList<>(series.length);
        for (double value : series) {
            steps.add(filter.next(value));
        }
        return new Track(steps, filter.stack, filter.freeEnergy, filter.outcome);
    }

    /** Returns the start of a series that {@link #filter} gives to {@link #start}: up to its 20th observed value. */
    public static double[] warmup(double[] series) {
        int end = 0;
        for (int seen = 0; end < series.length && seen < WARMUP; end++) {
            seen += Double.isNaN(series[end]) ? 0 : 1;
        }
        return Arrays.copyOf(series, end);
    }

    /**
     * Returns a filter that stands before the first step.
     *
     * @param warmup the first values, which set the scale and a first guess at the parameters. They are still to be
     *     passed to {@link Filter#next}
     */
    public Filter start(double... warmup) {
        check(warmup);
        Scheme scheme = new Scheme(this, Scale.of(warmup, this));
        if (!scheme.learns()) {
            return new Filter(Stack.of(scheme), warmup.length, new Outcome.Converged(0));
        }
        Track fitted = smooth(warmup);
        return new Filter(fitted.last().rewound(), warmup.length, fitted.outcome());
    }

    /** Returns a description in words, such as "hierarchical Gaussian filter, 2 layers". */
    @Override
    public String toString() {
        String kind = order > 0
                ? "autoregression of order " + order
                : layers > 1 ? "hierarchical Gaussian filter" : "local level";
        int most = Arrays.stream(regimes).max().orElse(1);
        String counts = Arrays.stream(regimes).mapToObj(Integer::toString).collect(Collectors.joining(" and "));
        return (binary ? "binary " : "")
                + kind
                + (layers > 1 ? ", " + layers + " layers" : "")
                + (most > 1 ? ", " + counts + (hard ? " hard" : "") + " regimes" : "");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tracker tracker && settings().equals(tracker.settings());
    }

    @Override
    public int hashCode() {
        return settings().hashCode();
    }

    int regimes(int layer) {
        return layer < regimes.length ? regimes[layer] : 1;
    }

    /** The number of past values on which a layer's next one depends. */
    int lags(int layer) {
        return layer == 0 ? Math.max(1, order) : 1;
    }

    static String name(String stem, int layer, int regime, boolean several) {
        return stem + (layer + 1) + (several ? "[" + (regime + 1) + "]" : "");
    }

    void check(double value, long step) {
        if (binary ? value < 0 || value > 1 : Math.abs(value) > Scale.LARGEST) {
            throw new BadInputException(
                    "step " + (step + 1),
                    Words.number(value)
                            + (binary
                                    ? " is not between 0 and 1; correct it, or take the series as continuous"
                                    : " is beyond 1e100; correct it, mark it missing, or change the units"));
        }
    }

    private void check(double[] series) {
        List<String> names = new ArrayList<>(binary ? List.of() : List.of("sigma"));
        for (int layer = 0; layer < layers; layer++) {
            names.add(name("start", layer, 0, false));
            for (String stem : layer == layers - 1 ? List.of("sd") : List.of("omega", "kappa")) {
                names.add(name(stem, layer, 0, false));
                for (int k = 0; k < regimes(layer) && regimes(layer) > 1; k++) {
                    names.add(name(stem, layer, k, true));
                }
            }
        }
        for (String name : priors.keySet()) {
            if (!names.contains(name)) {
                throw new BadInputException(
                        Words.quoted(name),
                        "this model has no such parameter to set; its names are " + Words.list(names));
            }
        }
        for (int t = 0; t < series.length; t++) {
            check(series[t], t);
        }
    }

    private Tracker iterating() {
        return factorization == Factorization.JOINT ? withFactorization(Factorization.STRUCTURED) : this;
    }

    private List<Object> settings() {
        return List.of(order, Arrays.toString(regimes()), hard, binary, iterations, rule, factorization, priors);
    }

    private Tracker changed(Consumer<Tracker> change) {
        Tracker next = new Tracker(layers, order);
        next.regimes = regimes;
        next.hard = hard;
        next.binary = binary;
        next.iterations = iterations;
        next.rule = rule;
        next.factorization = factorization;
        next.priors.putAll(priors);
        change.accept(next);
        return next;
    }

    private static int within(String name, int value, int least, int most) {
        if (value < least || value > most) {
            throw new BadInputException(name, value + " is out of range; use " + least + " to " + most);
        }
        return value;
    }
}
