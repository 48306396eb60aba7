package org.missive.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;
import org.missive.regression.internal.variable.Moments;

/**
 * Every family against every term and method, on small simulated data. A pairing must recover the linear predictor, and
 * do so again after saving and loading, or be refused with a reason. The others are listed, and any but a fit that says what it left to mean field fails the run. Arguments choose methods, families and terms.
 */
public final class EveryPairing {
    private static final int ROWS = 300;

    /**
     * The least correlation between the fitted predictor and the true one. The hinge loss estimates only the sign, so a
     * classifier must instead get this share of what the true signs gain over a coin.
     */
    private static final double RECOVERED = 0.7;

    private record Point(double x, double z, double effect, double slope, double other) {}

    private record Term(String text, ToDoubleFunction<Point> truth) {}

    private record Pairing(Family family, Term term, Method method) {}

    private EveryPairing() {}

    private static List<Term> terms() {
        List<Term> terms = new ArrayList<>(List.of(
                new Term("x + z", p -> 3 * p.x() - 2 * p.z() - 0.5),
                new Term("(1 + z | g)", p -> p.effect() + p.slope() * p.z()),
                new Term("(1 | g) + (1 | h)", p -> p.effect() + p.other()),
                new Term("sparse(x + z + c_1 + c_2)", p -> 4 * p.x() - 2),
                new Term("lf(c_1:c_8)", p -> 4 * p.x() - 2),
                new Term("mi(gappy)", p -> 4 * p.x() - 2),
                new Term("x + ar(p=1)", p -> 4 * p.x() - 2),
                new Term("s(x, by=z)", p -> 2.5 * p.z() * wave(p)),
                new Term("s(x) + s(x, g, bs='fs', k=5)", p -> wave(p) + p.effect()),
                new Term("s(x, z)", p -> wave(p) + 2 * p.z() - 1),
                new Term("te(x, z)", p -> wave(p) + 2 * p.z() - 1),
                new Term("w(x)", p -> 1.5 * wave(p)),
                new Term("mi(gappy); sigma ~ z", p -> 4 * p.x() - 2),
                new Term("x + ar(p=1); sigma ~ z", p -> 4 * p.x() - 2),
                new Term("s(x); sigma ~ x", p -> 1.5 * wave(p))));
        for (String basis : List.of("os", "ps", "cr", "tr", "tp", "cc", "ad")) {
            terms.add(new Term("s(x, bs='" + basis + "')", p -> 1.5 * wave(p)));
        }
        return terms;
    }

    private static double wave(Point point) {
        return Math.sin(2 * Math.PI * point.x());
    }

    public static void main(String[] arguments) {
        Set<String> outcomes = new TreeSet<>();
        for (Method method : chosen(List.of(Method.values()), Spelling::of, arguments)) {
            List<Pairing> pairings = new ArrayList<>();
            for (Family family : chosen(List.of(Family.values()), Spelling::of, arguments)) {
                chosen(terms(), Term::text, arguments).forEach(term -> pairings.add(new Pairing(family, term, method)));
            }
            Map<String, Integer> counts = new TreeMap<>();
            Workers.allCores()
                    .map(pairings.size(), k -> outcome(pairings.get(k)))
                    .forEach(outcome -> counts.merge(outcome, 1, Integer::sum));
            counts.forEach((outcome, count) -> System.out.println(Spelling.of(method) + ": " + count + " " + outcome));
            outcomes.addAll(counts.keySet());
        }
        outcomes.retainAll(Set.of("failed", "not converged", "missed"));
        if (!outcomes.isEmpty()) {
            throw new IllegalStateException("some pairings ended so: " + outcomes);
        }
    }

    /** Those that the arguments name, or all if they name none. */
    private static <T> List<T> chosen(List<T> all, Function<T, String> name, String[] arguments) {
        List<T> named = all.stream()
                .filter(one -> List.of(arguments).contains(name.apply(one)))
                .toList();
        return named.isEmpty() ? all : named;
    }

    private static String outcome(Pairing pairing) {
        double[] truth = new double[ROWS];
        Table data = simulate(pairing, truth);
        FitOptions options =
                FitOptions.of(pairing.family()).withMethod(pairing.method()).withThreads(1);
        Fit fit;
        try {
            fit = Missive.fit(
                    data,
                    (pairing.family() == Family.QUASIBINOMIAL ? "cbind(y, 6 - y) ~ " : "y ~ ")
                            + pairing.term().text(),
                    pairing.method() == Method.GIBBS ? options.withChains(2).withDraws(1000) : options);
        } catch (BadInputException refusal) {
            boolean numerical = refusal.getCause() instanceof NotPositiveDefiniteException;
            return numerical
                    ? listed(pairing, "failed", refusal.toString())
                    : "refused: " + String.valueOf(refusal.getMessage()).split(";", 2)[0];
        } catch (RuntimeException fault) {
            return listed(pairing, "failed", fault + " " + Arrays.toString(Arrays.copyOf(fault.getStackTrace(), 3)));
        }
        try {
            List<Prediction> predictions =
                    reloaded(fit).predict(data, PredictOptions.defaults().onLinkScale());
            double agreement =
                    pairing.family() == Family.HINGE ? gain(predictions, truth) : correlation(predictions, truth);
            if (!fit.outcome().converged()) {
                return listed(pairing, "not converged", "agreement " + TextTable.fixed(agreement, 2));
            }
            if (fit.warnings().stream().anyMatch(w -> w.contains("left to mean field"))) {
                return listed(pairing, "left to mean field", "");
            }
            return agreement > RECOVERED
                    ? "recovered"
                    : listed(pairing, "missed", "agreement " + TextTable.fixed(agreement, 2));
        } catch (IOException | RuntimeException fault) {
            return listed(pairing, "failed", fault + " " + Arrays.toString(Arrays.copyOf(fault.getStackTrace(), 3)));
        }
    }

    private static String listed(Pairing pairing, String outcome, String detail) {
        System.out.println("  " + Spelling.of(pairing.method()) + ", " + Spelling.of(pairing.family()) + ", "
                + pairing.term().text() + ": " + outcome + ", " + detail);
        return outcome;
    }

    private static Fit reloaded(Fit fit) throws IOException {
        Path file = Files.createTempFile("missive", ".json");
        try {
            fit.save(file);
            return Fit.load(file);
        } finally {
            Files.delete(file);
        }
    }

    private static double correlation(List<Prediction> predictions, double[] truth) {
        int[] known = IntStream.range(0, ROWS)
                .filter(row -> !Double.isNaN(predictions.get(row).mean()))
                .toArray();
        double[] found = scores(Arrays.stream(known)
                .mapToDouble(row -> predictions.get(row).mean())
                .toArray());
        return Vectors.dot(
                        found,
                        scores(Arrays.stream(known)
                                .mapToDouble(row -> truth[row])
                                .toArray()))
                / (known.length - 1);
    }

    private static double gain(List<Prediction> predictions, double[] truth) {
        double[] edges = Arrays.stream(truth)
                .map(predictor -> Logistic.cdf(predictor) - 0.5)
                .toArray();
        return IntStream.range(0, ROWS)
                        .mapToDouble(row -> Math.signum(predictions.get(row).mean()) * edges[row])
                        .sum()
                / Arrays.stream(edges).map(Math::abs).sum();
    }

    private static double[] scores(double[] values) {
        Moments moments = Moments.of(values);
        return Moments.standardize(values, moments.mean(), moments.scale());
    }

    private static Table simulate(Pairing pairing, double[] truth) {
        Randomness random = new Randomness(1);
        UniformRandomProvider counts = RandomSource.XO_SHI_RO_256_PP.create(2L);
        double[] effects = random.normals(40);
        double[] x = DoubleStream.generate(random::uniform).limit(ROWS).toArray();
        double[] z = DoubleStream.generate(random::uniform).limit(ROWS).toArray();
        Arrays.setAll(
                truth,
                i -> pairing.term()
                        .truth()
                        .applyAsDouble(
                                new Point(x[i], z[i], effects[i % 12], effects[12 + i % 12], effects[24 + i % 7])));
        DoubleUnaryOperator respond = eta -> switch (pairing.family()) {
            case GAUSSIAN -> eta + 0.5 * random.normal();
            case STUDENT -> eta + random.normal() / Math.sqrt(random.chiSquared(4));
            case BINOMIAL, HINGE -> random.uniform() < Logistic.cdf(eta) ? 1 : 0;
            case QUASIBINOMIAL ->
                DoubleStream.generate(random::uniform)
                        .limit(6)
                        .filter(u -> u < Logistic.cdf(eta))
                        .count();
            case POISSON -> PoissonSampler.of(counts, Math.exp(eta)).sample();
            case NEGBINOMIAL, QUASIPOISSON ->
                PoissonSampler.of(counts, Math.exp(eta) * random.chiSquared(6) / 6)
                        .sample();
            case GAMMA -> Math.exp(eta) * random.chiSquared(6) / 6;
        };
        Table.Builder table = Table.builder()
                .add("y", Arrays.stream(truth).map(respond).toArray())
                .add("x", x)
                .add("z", z)
                .add(
                        "gappy",
                        IntStream.range(0, ROWS)
                                .mapToDouble(i -> i % 10 == 0 ? Double.NaN : x[i])
                                .toArray())
                .add("g", IntStream.range(0, ROWS).map(i -> i % 12).toArray())
                .add("h", IntStream.range(0, ROWS).map(i -> i % 7).toArray());
        for (int k = 1; k <= 8; k++) {
            double weight = Math.max(k - 2, 0);
            table.add(
                    "c_" + k,
                    Arrays.stream(x)
                            .map(value -> weight * value + 0.3 * random.normal())
                            .toArray());
        }
        return table.build();
    }
}
