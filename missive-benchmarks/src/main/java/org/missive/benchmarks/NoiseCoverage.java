package org.missive.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Missive;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;

/**
 * How often 95% intervals hold the mean and the variance at the five hexiles, in the four settings of Menictas and Wand
 * (2015), "Variational inference for heteroscedastic semiparametric regression". The argument is the number of data
 * sets (100).
 */
public final class NoiseCoverage {
    private static final int ROWS = 500;
    private static final String MODEL = "y ~ s(x, k=25); sigma ~ s(x, k=25)";

    private record Setting(String name, DoubleUnaryOperator mean, DoubleUnaryOperator logVariance) {}

    private static final List<Setting> SETTINGS = List.of(
            new Setting("A", x -> Math.sin(3 * Math.PI * x * x), x -> 0.1 + Math.cos(4 * Math.PI * x)),
            new Setting("B", x -> trend(x) + 0.08 * bump(x, 0.75, 0.03), x -> -0.5 + fall(x)),
            new Setting(
                    "C",
                    x -> 0.35 * bump(x, 0.01, 0.08) + 1.9 * bump(x, 0.45, 0.23) + 1.8 * (1 - bump(x, 0.7, 0.14)),
                    x -> 0.3 * bump(x, 0, 0.2) + 0.4 * bump(x, 1, 0.1)),
            new Setting(
                    "D",
                    x -> Math.sin(3 * Math.PI * x * x) + trend(x),
                    x -> Math.cos(4 * Math.PI * x) - 0.4 + fall(x)));

    private NoiseCoverage() {}

    public static void main(String[] arguments) {
        int count = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
        TextTable table = new TextTable("% held", "1/6", "2/6", "3/6", "4/6", "5/6", "all");
        for (Setting setting : SETTINGS) {
            double[] shares = new double[10];
            Workers.allCores()
                    .map(count, seed -> held(setting, seed + 1))
                    .forEach(one -> Vectors.addScaled(shares, 100.0 / count, one));
            for (int part = 0; part < 2; part++) {
                double[] own = Arrays.copyOfRange(shares, 5 * part, 5 * part + 5);
                Stream<String> cells = DoubleStream.concat(Arrays.stream(own), DoubleStream.of(Vectors.sum(own) / 5))
                        .mapToObj(share -> TextTable.fixed(share, 1));
                table.add(Stream.concat(Stream.of(setting.name() + (part == 0 ? ", mean" : ", variance")), cells)
                        .toArray(String[]::new));
            }
        }
        System.out.print(table);
    }

    private static double[] held(Setting setting, int seed) {
        Randomness random = new Randomness(seed);
        double[] x = DoubleStream.generate(random::uniform).limit(ROWS).sorted().toArray();
        double[] y = Arrays.stream(x)
                .map(at -> setting.mean().applyAsDouble(at)
                        + Math.exp(0.5 * setting.logVariance().applyAsDouble(at)) * random.normal())
                .toArray();
        Fit fit = Missive.fit(
                Table.builder().add("x", x).add("y", y).build(),
                MODEL,
                FitOptions.defaults().withThreads(1));
        double[] held = new double[10];
        for (int k = 0; k < held.length; k++) {
            double at = x[(k % 5 + 1) * ROWS / 6];
            double truth = k < 5
                    ? setting.mean().applyAsDouble(at)
                    : Math.exp(0.5 * setting.logVariance().applyAsDouble(at));
            Prediction found =
                    fit.predict(Map.of("x", at), PredictOptions.defaults().forResponse(k < 5 ? "y" : "sigma"));
            held[k] = found.lower() < truth && truth < found.upper() ? 1 : 0;
        }
        return held;
    }

    private static double bump(double x, double mean, double sd) {
        return Normal.density((x - mean) / sd) / sd;
    }

    private static double trend(double x) {
        return -1.02 * x + 0.018 * x * x + 0.4 * bump(x, 0.38, 0.08);
    }

    private static double fall(double x) {
        return 0.3 * x * x - Normal.cdf((x - 0.2) / 0.1);
    }
}
