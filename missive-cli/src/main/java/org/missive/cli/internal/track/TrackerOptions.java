package org.missive.cli.internal.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.models.dynamics.Factorization;
import org.missive.models.dynamics.Tracker;
import org.missive.models.dynamics.VolatilityRule;
import org.missive.models.internal.tracking.TrackerSettings;
import picocli.CommandLine.Option;

/** The flags of {@code track} that say what the model is. */
final class TrackerOptions {
    /** What the readings are taken to be unless an option says. */
    enum Readings {
        BINARY,
        CONTINUOUS
    }

    private static final Pattern KNOWN = Pattern.compile("\\s*([^=~\\s]+)\\s*=([^,]+)");
    private static final Pattern PRIOR =
            Pattern.compile("\\s*([^=~\\s]+)\\s*~\\s*(normal|lognormal)\\s*\\(([^,]+),([^,]+)\\)\\s*");

    /** The values of --model. */
    enum Kind {
        HGF,
        AR,
        AR_HGF,
        KALMAN
    }

    /** The values of --family. */
    enum Observations {
        GAUSSIAN,
        BINOMIAL
    }

    @Option(names = "--model", paramLabel = "NAME", description = "hgf (default), ar, ar-hgf or kalman.")
    @Nullable
    String model;

    @Option(names = "--layers", paramLabel = "N", description = "hgf, ar-hgf: layers, counting the level (default 2).")
    @Nullable
    Integer layers;

    @Option(
            names = "--regimes",
            paramLabel = "K",
            split = ",",
            description = "Regimes of volatility (default 1); as in 3,2 for further layers.")
    List<Integer> regimes = new ArrayList<>();

    @Option(names = "--hard", description = "Put each step in its most probable regime.")
    boolean hard;

    @Option(
            names = "--order",
            paramLabel = "M",
            split = ",",
            description = "ar, ar-hgf: lags (default 1); as in 2,1 for further layers.")
    List<Integer> orders = new ArrayList<>();

    @Option(
            names = "--family",
            paramLabel = "NAME",
            description = "gaussian, or binomial (default for a series of 0s and 1s).")
    @Nullable
    String family;

    @Option(names = "--rule", paramLabel = "NAME", description = "variational (default), quadrature or laplace.")
    @Nullable
    String rule;

    @Option(names = "--factorize", paramLabel = "HOW", description = "joint (default), structured or mean-field.")
    @Nullable
    String factorization;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "Iterations of a structured or mean-field filter at each step.")
    @Nullable
    Integer iterations;

    @Option(
            names = "--prior",
            paramLabel = "PRIOR",
            description = "As in 'kappa1 ~ normal(1, 0.1)' or 'sigma = 0.5'. May be repeated.")
    List<String> priors = new ArrayList<>();

    Kind kind() {
        return model == null ? Kind.HGF : Spelling.parse(Kind.class, model, "--model");
    }

    /** Whether any flag but --model is given. */
    boolean refined() {
        return hard
                || !regimes.isEmpty()
                || !orders.isEmpty()
                || !priors.isEmpty()
                || Stream.of(layers, family, rule, factorization, iterations).anyMatch(Objects::nonNull);
    }

    /** Whether a series has both 0 and 1, and nothing else. */
    static boolean looksBinary(double[] values) {
        return Arrays.stream(values).allMatch(value -> value == 0 || value == 1 || Double.isNaN(value))
                && Arrays.stream(values).anyMatch(value -> value == 0)
                && Arrays.stream(values).anyMatch(value -> value == 1);
    }

    Tracker tracker(Readings usual) {
        Tracker tracker =
                base().withRegimes(regimes.stream().mapToInt(Integer::intValue).toArray());
        if (hard && regimes.isEmpty()) {
            throw new BadInputException("--hard", "it applies to regimes; add --regimes");
        }
        boolean binary = family == null
                ? usual == Readings.BINARY
                : Spelling.parse(Observations.class, family, "--family") == Observations.BINOMIAL;
        tracker = binary ? tracker.withBinaryObservations() : tracker;
        tracker = hard ? tracker.withHardRegimes() : tracker;
        tracker = rule == null ? tracker : tracker.withRule(Spelling.parse(VolatilityRule.class, rule, "--rule"));
        tracker = iterations == null ? tracker : tracker.withIterations(iterations);
        if (factorization != null) {
            tracker = tracker.withFactorization(Spelling.parse(Factorization.class, factorization, "--factorize"));
        }
        for (String prior : priors) {
            tracker = with(tracker, prior);
        }
        return tracker;
    }

    private Tracker base() {
        Kind kind = kind();
        boolean layered = kind == Kind.HGF || kind == Kind.AR_HGF;
        boolean lagged = kind == Kind.AR || kind == Kind.AR_HGF;
        if (!layered && layers != null && layers != 1) {
            throw new BadInputException("--layers", Spelling.of(kind) + " has one layer; use --model hgf or ar-hgf");
        }
        if (!lagged && !orders.isEmpty()) {
            throw new BadInputException("--order", Spelling.of(kind) + " has no lags; use --model ar or ar-hgf");
        }
        int count = layered ? Objects.requireNonNullElse(layers, 2) : 1;
        if (orders.size() > 1) {
            return Tracker.hgf(count)
                    .withOrders(orders.stream().mapToInt(Integer::intValue).toArray());
        }
        return lagged ? Tracker.autoregression(orders.isEmpty() ? 1 : orders.get(0), count) : Tracker.hgf(count);
    }

    private static Tracker with(Tracker tracker, String text) {
        Matcher known = KNOWN.matcher(text);
        Matcher prior = PRIOR.matcher(text);
        String place = "--prior " + Words.quoted(text);
        String remedy =
                "it cannot be read; write NAME = VALUE or NAME ~ normal(MEAN, SD), with lognormal for a standard deviation";
        try {
            if (known.matches()) {
                return tracker.withKnown(known.group(1), Double.parseDouble(known.group(2)));
            }
            if (prior.matches()
                    && prior.group(2).equals("lognormal") == TrackerSettings.isStandardDeviation(prior.group(1))) {
                return tracker.withPrior(
                        prior.group(1), Double.parseDouble(prior.group(3)), Double.parseDouble(prior.group(4)));
            }
        } catch (NumberFormatException e) {
            throw new BadInputException(place, remedy, e);
        }
        throw new BadInputException(place, remedy);
    }
}
