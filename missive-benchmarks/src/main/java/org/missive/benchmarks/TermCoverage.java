package org.missive.benchmarks;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.regression.Curve;
import org.missive.regression.Factorization;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.regression.internal.variable.Moments;

/**
 * How often 95% bands hold the true curves in the correlated design of Lichter, Wiemann and Kneib (2024): 50 rows and
 * covariates whose normal scores have correlation 0.9, with their P-splines and priors. The arguments are the number of data sets (200), and any of
 * terms, vmp, simfvi, sivi and auto (all).
 */
public final class TermCoverage {
    private static final int ROWS = 50;
    private static final String FORMULA = "y ~ s(x1, bs=\"ps\", k=27) + s(x2, bs=\"ps\", k=27)";

    private TermCoverage() {}

    public static void main(String[] arguments) {
        int count = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
        FitOptions base = FitOptions.defaults().withThreads(1).withLeaveOneOut(false);
        Map<String, FitOptions> methods = new LinkedHashMap<>();
        methods.put("terms", base.withMethod(Method.VMP).withFactorization(Factorization.TERMS));
        for (Method method : List.of(Method.VMP, Method.SIMFVI, Method.SIVI, Method.AUTO)) {
            methods.put(Spelling.of(method), base.withMethod(method));
        }
        if (arguments.length > 1) { methods.keySet().retainAll(List.of(arguments)); }
TextTable table = new TextTable("", "f1 pointwise", "f1 simultaneous", "f2 pointwise", "f2 simultaneous");
        methods.forEach((name, options) -> {
            double[] shares = new double[4];
            Workers.allCores()
                    .map(count, seed -> held(seed + 1, options))
                    .forEach(one -> Vectors.addScaled(shares, 1.0 / count, one));
            table.add(Stream.concat(Stream.of(name), Arrays.stream(shares).mapToObj(share -> TextTable.fixed(share, 3)))
                    .toArray(String[]::new));
        });
        System.out.println(table);
    }

    private static double[] held(int seed, FitOptions options) {
        Randomness random = new Randomness(seed);
        double[] scores = random.normals(ROWS);
        double[] x1 = Arrays.stream(scores).map(z -> 5 * Normal.cdf(z)).toArray();
        double[] x2 = Arrays.stream(scores)
                .map(z -> 7 * Normal.cdf(0.9 * z + Math.sqrt(0.19) * random.normal()) - 1)
                .toArray();
        double[] f1 = Arrays.stream(x1)
                .map(x -> Math.sin(Math.PI * x / 4 - 1) + 2 * Math.exp(-Math.pow(x - 1, 2)))
                .toArray();
        double[] f2 = Arrays.stream(x2)
                .map(x -> Math.sin(3 * Math.PI * x / 16 - 0.5) + 2 * Math.exp(-1.5 * Math.pow(x - 0.5, 2)))
                .toArray();
        double[] y = Vectors.along(Vectors.along(f1, 1, f2), Math.sqrt(0.5), random.normals(ROWS));
        Fit fit = Missive.fit(
                Table.builder().add("y", y).add("x1", x1).add("x2", x2).build(), FORMULA, published(options, Moments.of(y).sd()));
        return DoubleStream.concat(
                        held(fit.smooth("s(x1)").band(0.95, x1), f1),
                        held(fit.smooth("s(x2)").band(0.95, x2), f2))
                .toArray();
    }

    private static DoubleStream held(List<Curve.Point> band, double[] curve) {
        double[] truth = Vectors.along(curve, -Vectors.sum(curve) / ROWS, Vectors.filled(ROWS, 1));
        long points = IntStream.range(0, ROWS)
                .filter(i -> band.get(i).lower() <= truth[i]
                        && truth[i] <= band.get(i).upper())
                .count();
        boolean whole = IntStream.range(0, ROWS)
                .allMatch(i -> band.get(i).simultaneousLower() <= truth[i]
                        && truth[i] <= band.get(i).simultaneousUpper());
        return DoubleStream.of((double) points / ROWS, whole ? 1 : 0);
    }

/** Every variance is Inverse-Gamma(0.1, 0.1). A smooth's is measured in the response's standard deviations. */
private static FitOptions published(FitOptions options, double spread) {
String ofSmooth = " ~ variance_inv_gamma(0.1, " + 0.1 / (spread * spread) + ")";
return options.withPrior("sigma ~ variance_inv_gamma(0.1, 0.1)").withPrior("sd(s(x1))" + ofSmooth).withPrior("sd(s(x2))" + ofSmooth);
}
}
