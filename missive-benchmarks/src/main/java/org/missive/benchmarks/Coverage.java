package org.missive.benchmarks;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.missive.core.Marginal;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.regression.Curve;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;

/** How often 95% intervals hold the truth, with default priors. The argument is the number of data sets (500). */
public final class Coverage {

    private record Truth(double[] x, DoubleUnaryOperator function) {}

    private record Simulation(
            Table data, String formula, Family family, Map<String, Double> parameters, Map<String, Truth> curves) {}

    private Coverage() {}

    public static void main(String[] arguments) {
        int count = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 500;
        study("Gaussian additive mixed model", Coverage::gaussian, count);
        study("Logistic mixed model, groups of 4", Coverage::logistic, count);
        study("Negative binomial additive model", Coverage::counts, count);
    }

    private static void study(String title, IntFunction<Simulation> simulate, int count) {
        Map<String, Double> auto = coverage(simulate, Method.AUTO, count);
        Map<String, Double> meanField = coverage(simulate, Method.VMP, count);
        TextTable table = new TextTable(title, "auto %", "vmp %");
        auto.forEach((name, share) -> table.add(
                "  " + name,
                TextTable.fixed(100 * share, 1),
                TextTable.fixed(100 * meanField.getOrDefault(name, 0.0), 1)));
        System.out.println(table);
    }

    private static Map<String, Double> coverage(IntFunction<Simulation> simulate, Method method, int count) {
        Map<String, Double> means = new TreeMap<>();
        Workers.allCores()
                .map(count, seed -> held(simulate.apply(seed + 1), method))
                .forEach(one -> one.forEach((name, share) -> means.merge(name, share / count, Double::sum)));
        return means;
    }

    private static Map<String, Double> held(Simulation simulation, Method method) {
        FitOptions options = FitOptions.of(simulation.family())
                .withMethod(method)
                .withThreads(1)
                .withLeaveOneOut(false);
        Fit fit = Missive.fit(simulation.data(), simulation.formula(), options);
        Map<String, Double> held = new HashMap<>();
        held.put(
                "fits that failed or warned",
                fit.outcome().converged() && fit.warnings().isEmpty() ? 0.0 : 1.0);
        simulation.parameters().forEach((name, truth) -> {
            Marginal marginal = fit.parameter(name);
            held.put(name, marginal.quantile(0.025) <= truth && truth <= marginal.quantile(0.975) ? 1.0 : 0.0);
        });
        simulation.curves().forEach((name, truth) -> {
            double level =
                    Arrays.stream(truth.x()).map(truth.function()).average().orElseThrow();
            for (Curve.Point point :
                    fit.smooth(name).band(0.95, fit.smooth(name).grid(25))) {
                double value = truth.function().applyAsDouble(point.x()) - level;
                held.merge(name, point.lower() <= value && value <= point.upper() ? 1.0 / 25 : 0, Double::sum);
            }
        });
        return held;
    }

    private static Simulation gaussian(int seed) {
        Randomness random = new Randomness(seed);
        double[] x = uniforms(240, random);
        double[] z = random.normals(x.length);
        double[] effects = random.normals(30);
        double[] y = new double[x.length];
        Arrays.setAll(y, i -> 0.5 * z[i] + wave(x[i]) + 0.4 * effects[i / 8] + 0.8 * random.normal());
        return new Simulation(
                Table.builder()
                        .add("y", y)
                        .add("x", x)
                        .add("z", z)
                        .add("g", groups(x.length, 8))
                        .build(),
                "y ~ z + s(x) + (1 | g)",
                Family.GAUSSIAN,
                Map.of("z", 0.5, "sd((Intercept)|g)", 0.4, "sigma", 0.8),
                Map.of("s(x)", new Truth(x, Coverage::wave)));
    }

    private static Simulation logistic(int seed) {
        Randomness random = new Randomness(seed);
        double[] x = random.normals(600);
        double[] treated = new double[x.length];
        Arrays.setAll(treated, i -> i % 8 < 4 ? 0 : 1);
        double[] effects = random.normals(x.length / 4);
        double[] y = new double[x.length];
        Arrays.setAll(
                y,
                i -> random.uniform() < Logistic.cdf(-0.5 + 0.8 * x[i] + 0.6 * treated[i] + 1.5 * effects[i / 4])
                        ? 1
                        : 0);
        return new Simulation(
                Table.builder()
                        .add("y", y)
                        .add("x", x)
                        .add("treated", treated)
                        .add("g", groups(x.length, 4))
                        .build(),
                "y ~ x + treated + (1 | g)",
                Family.BINOMIAL,
                Map.of("(Intercept)", -0.5, "x", 0.8, "treated", 0.6, "sd((Intercept)|g)", 1.5),
                Map.of());
    }

    private static Simulation counts(int seed) {
        Randomness random = new Randomness(seed);
        UniformRandomProvider source = RandomSource.XO_SHI_RO_256_PP.create(-(long) seed);
        double[] first = uniforms(400, random);
        double[] second = uniforms(first.length, random);
        double[] z = random.normals(first.length);
        double[] y = new double[first.length];
        Arrays.setAll(y, i -> {
            double mean = Math.exp(1 + 0.3 * z[i] + wave(first[i]) + bump(second[i]));
            return PoissonSampler.of(source, mean * random.chiSquared(6) / 6).sample();
        });
        return new Simulation(
                Table.builder()
                        .add("y", y)
                        .add("x1", first)
                        .add("x2", second)
                        .add("z", z)
                        .build(),
                "y ~ z + s(x1) + s(x2)",
                Family.NEGBINOMIAL,
                Map.of("z", 0.3, "shape", 3.0),
                Map.of("s(x1)", new Truth(first, Coverage::wave), "s(x2)", new Truth(second, Coverage::bump)));
    }

    private static double[] uniforms(int count, Randomness random) {
        return DoubleStream.generate(random::uniform).limit(count).toArray();
    }

    private static int[] groups(int rows, int size) {
        return IntStream.range(0, rows).map(row -> row / size).toArray();
    }

    private static double wave(double x) {
        return Math.sin(2 * Math.PI * x);
    }

    private static double bump(double x) {
        return Math.exp(-18 * (x - 0.4) * (x - 0.4));
    }
}
