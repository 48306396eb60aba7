package org.missive.models.internal.tracking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.util.Words;
import org.missive.models.dynamics.Factorization;
import org.missive.models.dynamics.VolatilityRule;
import org.missive.models.internal.series.Scale;

/**
 * All that a user says of a tracker. Layers count from 0 here.
 *
 * @param priors by name; a standard deviation's is on its logarithm
 */
public record TrackerSettings(Shape shape, Method method, Map<String, ScalarBelief> priors) {
    /** Whether a parameter's name needs its regime. */
    public enum Naming {
        BY_REGIME,
        PLAIN;

        public static Naming among(int regimes) {
            return regimes > 1 ? BY_REGIME : PLAIN;
        }
    }

    private static final int MOST_LAYERS = 20;
    private static final int MOST_REGIMES = 20;
    private static final int MOST_LAGS = 200;
    private static final int MOST_ITERATIONS = 10_000;

    /**
     * The model.
     *
     * @param orders the lags of each layer; 0 for a random walk
     * @param regimes those of each layer
     */
    public record Shape(List<Integer> orders, List<Integer> regimes, boolean binary) {
        public Shape {
            regimes = List.copyOf(regimes);
            within("layers", regimes.size(), MOST_LAYERS);
            regimes.forEach(count -> within("regimes", count, MOST_REGIMES));
            orders = List.copyOf(orders);
            orders.stream().filter(order -> order != 0).forEach(order -> within("order", order, MOST_LAGS));
            if (orders.size() != regimes.size()) {
                throw new IllegalArgumentException("the layers have no one count");
            }
        }

        public static Shape walk(int layers) {
            within("layers", layers, MOST_LAYERS);
            return new Shape(Collections.nCopies(layers, 0), Collections.nCopies(layers, 1), /* binary= */ false);
        }

        public static Shape autoregression(int order, int layers) {
            return walk(layers).withOrders(within("order", order, MOST_LAGS));
        }

        public Shape withOrders(int... counts) {
            return new Shape(padded("order", counts, 0), regimes, binary);
        }

        public Shape withRegimes(int... counts) {
            return new Shape(orders, padded("regimes", counts, 1), binary);
        }

        /** Whether any layer is an autoregression. */
        boolean hasLags() {
            return Collections.max(orders) > 0;
        }

        public int layers() {
            return regimes.size();
        }

        private List<Integer> padded(String name, int[] counts, int usual) {
            if (counts.length > layers()) {
                throw new BadInputException(
                        name,
                        counts.length + " counts are given for " + Words.count(layers(), "layer")
                                + "; give at most one for each");
            }
            return IntStream.range(0, layers())
                    .mapToObj(layer -> layer < counts.length ? counts[layer] : usual)
                    .toList();
        }
    }

    /**
     * How beliefs are found.
     *
     * @param iterations those of a filter at each step; 0 to go on until it settles
     */
    public record Method(Factorization factorization, VolatilityRule rule, int iterations, boolean hard) {
        public static final Method USUAL =
                new Method(Factorization.JOINT, VolatilityRule.VARIATIONAL, 0, /* hard= */ false);

        public Method {
            Objects.requireNonNull(factorization);
            Objects.requireNonNull(rule);
            if (iterations != 0) {
                within("iterations", iterations, MOST_ITERATIONS);
            }
        }

        public Method withRule(VolatilityRule newRule) {
            return new Method(iterating(), newRule, iterations, hard);
        }

        public Method withIterations(int count) {
            return new Method(iterating(), rule, within("iterations", count, MOST_ITERATIONS), hard);
        }

        private Factorization iterating() {
            return factorization == Factorization.JOINT ? Factorization.STRUCTURED : factorization;
        }
    }

    public TrackerSettings {
        priors = Collections.unmodifiableMap(new TreeMap<>(priors));
        if (shape.hasLags() && method.factorization == Factorization.MEAN_FIELD) {
            throw new BadInputException(
                    "factorization", "an autoregression needs its lags' joint belief; use structured");
        }
    }

    /** Whether a parameter is a standard deviation, whose prior is on its logarithm. */
    public static boolean isStandardDeviation(String name) {
        return name.equals("sigma") || name.startsWith("sd");
    }

    static String name(String stem, int layer, int regime, Naming naming) {
        return stem + (layer + 1) + (naming == Naming.BY_REGIME ? "[" + (regime + 1) + "]" : "");
    }

    void check(double value, long step) {
        if (shape.binary ? value < 0 || value > 1 : Math.abs(value) > Scale.LARGEST) {
            throw new BadInputException(
                    "step " + (step + 1),
                    Words.number(value)
                            + (shape.binary
                                    ? " is not between 0 and 1; correct it, or take the series as continuous"
                                    : " is beyond 1e100; correct it, mark it missing, or change the units"));
        }
    }

    /** Refuses a prior on a parameter that the model does not have. */
    void checkPriors() {
        List<String> names = new ArrayList<>(shape.binary ? List.of() : List.of("sigma"));
        for (int layer = 0; layer < shape.layers(); layer++) {
            int regimes = shape.regimes.get(layer);
            names.add(name("start", layer, 0, Naming.PLAIN));
            for (String stem : layer == shape.layers() - 1 ? List.of("sd") : List.of("omega", "kappa")) {
                names.add(name(stem, layer, 0, Naming.PLAIN));
                for (int k = 0; k < regimes && regimes > 1; k++) {
                    names.add(name(stem, layer, k, Naming.BY_REGIME));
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
    }

    private static int within(String name, int value, int most) {
        if (value < 1 || value > most) {
            throw new BadInputException(name, value + " is out of range; use 1 to " + most);
        }
        return value;
    }
}
