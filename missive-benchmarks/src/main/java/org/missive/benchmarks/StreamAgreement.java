package org.missive.benchmarks;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.TextTable;
import org.missive.data.Table;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Missive;
import org.missive.regression.OnlineFit;
import org.missive.regression.PredictOptions;
import org.missive.regression.StreamOptions;

/**
 * How far streams end from the batch fit, on the simulations of Luts, Broderick and Wand (2014) and of Murru and Wand
 * (2025), with their warm-ups and a refresh after every row. A gap is the largest difference, in the batch fit's
 * standard deviations, of the predictor at the quartiles or of a parameter's median. The argument is the number of
 * replicates.
 */
public final class StreamAgreement {
    private record Design(String name, Family family, String formula, int rows, int warmUp, double shape) {}

    private static final String BUMPS = "y ~ s(x, k=39)";
    private static final List<Design> DESIGNS = List.of(
            new Design("binary, one smooth", Family.BINOMIAL, "y ~ s(x, k=20)", 1000, 100, 0),
            new Design("binary, additive", Family.BINOMIAL, "y ~ b + s(x, k=20) + s(z, k=20)", 3000, 300, 0),
            new Design("Poisson", Family.POISSON, BUMPS, 1000, 100, 0),
            new Design("negative binomial, shape 5", Family.NEGBINOMIAL, BUMPS, 1000, 100, 5),
            new Design("negative binomial, shape 40", Family.NEGBINOMIAL, BUMPS, 1000, 100, 40));

    private StreamAgreement() {}

    public static void main(String[] arguments) {
        int replicates = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 5;
        TextTable table = new TextTable("design", "predictor, mean", "worst", "parameters, mean", "worst");
        for (Design design : DESIGNS) {
            DoubleSummaryStatistics predictor = new DoubleSummaryStatistics();
            DoubleSummaryStatistics parameters = new DoubleSummaryStatistics();
            for (int seed = 1; seed <= replicates; seed++) {
                List<Map<String, Double>> rows = simulate(design, seed);
                FitOptions options = FitOptions.of(design.family());
                OnlineFit online = OnlineFit.start(
                        design.formula(), options, StreamOptions.defaults().withWarmUp(design.warmUp()));
                rows.forEach(online::add);
                Table.Builder all = Table.builder();
                rows.get(0)
                        .keySet()
                        .forEach(name -> all.add(
                                name,
                                rows.stream()
                                        .mapToDouble(row -> Objects.requireNonNull(row.get(name)))
                                        .toArray()));
                Fit batch = Missive.fit(all.build(), design.formula(), options);
                predictor.accept(predictorGap(online.fit(), batch));
                parameters.accept(parameterGap(online.fit(), batch));
            }
            table.add(
                    design.name(),
                    TextTable.fixed(predictor.getAverage(), 2),
                    TextTable.fixed(predictor.getMax(), 2),
                    TextTable.fixed(parameters.getAverage(), 2),
                    TextTable.fixed(parameters.getMax(), 2));
        }
        System.out.print(table);
    }

    private static List<Map<String, Double>> simulate(Design design, long seed) {
        Randomness random = new Randomness(seed);
        UniformRandomProvider counts = RandomSource.XO_SHI_RO_256_PP.create(seed);
        List<Map<String, Double>> rows = new ArrayList<>();
        while (rows.size() < design.rows()) {
            double x = random.uniform();
            double z = random.uniform();
            double b = random.uniform() < 0.5 ? 1 : 0;
            double y;
            if (design.family() == Family.BINOMIAL) {
                double rest = design.formula().contains("z") ? 0.2 * b + Math.sin(2 * Math.PI * z * z) : -1;
                y = random.uniform() < Logistic.cdf(Math.cos(4 * Math.PI * x) + 2 * x + rest) ? 1 : 0;
            } else {
                double mean =
                        Math.exp(0.3 * bump(x, 0.2, 0.08) - 0.3 * bump(x, 0.65, 0.23) + 0.4 * bump(x, 0.45, 0.08));
                double frailty = design.shape() == 0 ? 1 : random.chiSquared(2 * design.shape()) / (2 * design.shape());
                y = PoissonSampler.of(counts, mean * frailty).sample();
            }
            rows.add(Map.of("x", x, "z", z, "b", b, "y", y));
        }
        return rows;
    }

    private static double bump(double x, double centre, double width) {
        return Normal.density((x - centre) / width) / width;
    }

    private static double predictorGap(Fit stream, Fit batch) {
        PredictOptions link = PredictOptions.defaults().onLinkScale();
        return DoubleStream.of(0.25, 0.5, 0.75)
                .mapToObj(at -> Map.of("x", at, "z", at, "b", 0))
                .mapToDouble(row -> Math.abs(stream.predict(row, link).mean()
                                - batch.predict(row, link).mean())
                        / batch.predict(row, link).sd())
                .max()
                .orElseThrow();
    }

    /** The intercept is left out, since a stream's smooths are centred over its warm-up. */
    private static double parameterGap(Fit stream, Fit batch) {
        return batch.parameters().entrySet().stream()
                .filter(wanted -> !wanted.getKey().equals("(Intercept)"))
                .mapToDouble(
                        wanted -> Math.abs(stream.parameter(wanted.getKey()).quantile(0.5)
                                        - wanted.getValue().quantile(0.5))
                                / wanted.getValue().sd())
                .max()
                .orElse(0);
    }
}
