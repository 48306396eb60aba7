package org.missive.benchmarks;

import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.dirichlet;
import static org.missive.models.general.Distribution.gamma;
import static org.missive.models.general.Distribution.gaussian;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.models.general.Category;
import org.missive.models.general.InferOptions;
import org.missive.models.general.Model;
import org.missive.models.general.Plate;
import org.missive.models.general.Real;
import org.missive.models.general.Vector;
import org.missive.models.latent.GaussianMixture;
import org.missive.models.latent.IndependentComponents;
import org.missive.models.latent.PrincipalComponents;
import org.missive.models.latent.Samples;

/** The simulations of Winn (2003), "Variational Message Passing and its Applications", over 20 seeds. */
public final class LatentStudies {
    private static final int SEEDS = 20;
    private static final int POINTS = 500;

    private LatentStudies() {}

    /** Prints how many seeds give each published result. */
    public static void main(String[] arguments) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (int seed = 1; seed <= SEEDS; seed++) {
            Random random = new Random(seed);
            InferOptions options = InferOptions.defaults().withSeed(seed);
            double[][] grid = Stream.generate(() -> DoubleStream.generate(
                                    () -> 2 * random.nextInt(-1, 2) + 0.2 * random.nextGaussian())
                            .limit(2)
                            .toArray())
                    .limit(POINTS)
                    .toArray(double[][]::new);
            count(
                    counts,
                    "9 of 20 components survive",
                    GaussianMixture.fit(Samples.of(grid), 20, GaussianMixture.Precision.DIAGONAL, options)
                                    .weights()
                                    .length
                            == 9);
            double[] bounds = IntStream.range(0, 5)
                    .mapToDouble(variant -> bound(grid, variant, options))
                    .toArray();

            count(
                    counts,
                    "the five bounds are in order",
                    IntStream.range(1, 5).allMatch(variant -> bounds[variant] > bounds[variant - 1]));
            double[][] cloud = Stream.generate(() -> IntStream.range(0, 10)
                            .mapToDouble(j -> (j < 3 ? 1 : 0.5) * random.nextGaussian())
                            .toArray())
                    .limit(300)
                    .toArray(double[][]::new);
            count(
                    counts,
                    "Bayesian PCA finds 3 of 10 dimensions",
                    PrincipalComponents.bayesian(Samples.of(cloud), 9, options).loadings(0).length == 3);
            count(counts, "ICA finds 3 sources, each correlated above 0.95", separates(random, options));
        }
        counts.forEach((result, count) -> System.out.println(result + ": " + count + " of " + SEEDS));
    }

    private static void count(Map<String, Integer> counts, String result, boolean holds) {
        counts.merge(result, holds ? 1 : 0, Integer::sum);
    }

    /** One Gaussian; a mixture; with shared precisions; one for each column; and those sharing their weights and precision. */
    private static double bound(double[][] grid, int variant, InferOptions options) {
        Model model = new Model();
        Plate rows = model.plate("row", POINTS);
        Plate columns = model.plate("column", 2);
        Plate components = model.plate("component", variant == 0 ? 1 : 20);
        Plate[] none = {};
        Vector weights = model.variable(
                "weights", dirichlet(Real.of(0.001).along(components)), variant == 3 ? new Plate[] {columns} : none);
        Category label = model.variable(
                "label", categorical(weights), variant < 3 ? new Plate[] {rows} : new Plate[] {rows, columns});
        Real mean = model.variable("mean", gaussian(0, 0.3), components, columns);
        Real precision = variant < 2
                ? model.variable("precision", gamma(1, 0.1), components, columns)
                        .at(label)
                : model.variable("precision", gamma(1, 0.1), variant < 4 ? new Plate[] {columns} : none);
        model.observe(model.variable("y", gaussian(mean.at(label), precision), rows, columns), grid);
        return model.infer(options.withIntegration(false).withTolerance(1e-3)).objective();
    }

    private static boolean separates(Random random, InferOptions options) {
        double[][] sources = Stream.generate(
                        () -> DoubleStream.generate(() -> random.nextExponential() * (random.nextBoolean() ? 1 : -1))
                                .limit(3)
                                .toArray())
                .limit(POINTS)
                .toArray(double[][]::new);
        double[] mixing = DoubleStream.generate(random::nextGaussian).limit(30).toArray();
        Samples mixed = Samples.of(Arrays.stream(sources)
                .map(own -> IntStream.range(0, 10)
                        .mapToDouble(j -> mixing[j] * own[0]
                                + mixing[10 + j] * own[1]
                                + mixing[20 + j] * own[2]
                                + 0.3 * random.nextGaussian())
                        .toArray())
                .toArray(double[][]::new));
        Collection<double[]> found =
                IndependentComponents.fit(mixed, 9, options).apply(mixed).values();
        return found.size() == 3
                && IntStream.range(0, 3)
                        .mapToObj(k -> Arrays.stream(sources)
                                .mapToDouble(own -> own[k])
                                .toArray())
                        .allMatch(truth -> found.stream()
                                .anyMatch(one -> Math.abs(Vectors.dot(one, truth))
                                        > 0.95 * Math.sqrt(Vectors.dot(one, one) * Vectors.dot(truth, truth))));
    }
}
