package org.missive.regression;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;

/** Seeded data sets from the publications behind the penalized terms. */
final class Simulated {

    private Simulated() {}

    /** The test function of Wand and Ormerod (2011), with its jumps and spikes. */
    static double jumpy(double x) {
        return 18
                * (Math.sqrt(x * (1 - x)) * Math.sin(1.6 * Math.PI / (x + 0.2))
                        + (x > 0.13 ? 0.4 : 0)
                        - (x > 0.32 && x < 0.38 ? 0.7 : 0)
                        + 0.43 * Math.pow(Math.max(1 - Math.abs(x - 0.65) / 0.03, 0), 4)
                        + 0.42 * Math.pow(Math.max(1 - Math.abs(x - 0.91) / 0.015, 0), 4));
    }

    static double doppler(double x) {
        return Math.sqrt(x * (1 - x)) * Math.sin(2 * Math.PI * 1.125 / (x + 0.125));
    }

    static double[] each(int count, IntToDoubleFunction value) {
        return IntStream.range(0, count).mapToDouble(value).toArray();
    }

    /** Columns x, at i/n, and y, a function of it plus normal noise. */
    static Table noisy(int rows, DoubleUnaryOperator truth, double sd, long seed) {
        Randomness random = new Randomness(seed);
        double[] x = each(rows, i -> (double) i / rows);
        return Table.builder()
                .add("x", x)
                .add("y", each(rows, i -> truth.applyAsDouble(x[i]) + sd * random.normal()))
                .build();
    }

    /** A table with something for every term: smooth, jumpy and grouped effects, a curve c1 to c12, and three responses. */
    static Table mixed(int rows) {
        Randomness random = new Randomness(5);
        double[] x = each(rows, i -> random.uniform());
        double[] z = each(rows, i -> random.uniform());
        double[] v = random.normals(rows);
        double[] groups = random.normals(12);
        double[] eta = each(
                rows,
                i -> Math.sin(6 * x[i])
                        + (z[i] > 0.5 ? 0.5 : 0)
                        + 0.5 * v[i]
                        + 0.4 * groups[i % 12] * Math.cos(5 * x[i]));
        Table.Builder table = Table.builder()
                .add("x", x)
                .add("z", z)
                .add("v", v)
                .add("g", each(rows, i -> i % 12))
                .add(
                        "f",
                        IntStream.range(0, rows)
                                .mapToObj(i -> i % 5 < 2 ? "a" : "b")
                                .toArray(String[]::new))
                .add("y", each(rows, i -> eta[i] + 0.4 * random.normal()))
                .add("event", each(rows, i -> random.uniform() < Logistic.cdf(1.5 * eta[i]) ? 1 : 0))
                .add("count", each(rows, i -> Math.floor(Math.exp(eta[i]) * random.chiSquared(8) / 4)));
        for (int k = 1; k <= 12; k++) {
            double t = k / 12.0;
            table.add("c" + k, each(rows, i -> v[i] * t + z[i] * Math.cos(4 * t) + 0.1 * random.normal()));
        }
        return table.build();
    }

    static double[] column(Table table, String name) {
        return ((Column.Numbers) Frame.of(table).column(name, name)).values();
    }

    static double[] fitted(Fit fit, Table table) {
        return fit.predict(table).stream().mapToDouble(Prediction::mean).toArray();
    }

    static double meanSquaredError(Fit fit, Table table, DoubleUnaryOperator truth) {
        double[] x = column(table, "x");
        double[] fitted = fitted(fit, table);
        return Vectors.sum(each(x.length, i -> Math.pow(fitted[i] - truth.applyAsDouble(x[i]), 2))) / x.length;
    }
}
