package org.missive.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.regression.Missive;
import org.missive.regression.Prediction;

/**
 * The errors of global and adaptive smooths in the studies of Krivobokova (2006). The arguments are the number of
 * replicates (100), and any of doppler, bumps and surface (all).
 */
public final class Doppler {
    private static final List<Study> STUDIES = List.of(
            new Study(
                    "doppler",
                    400,
                    0.2,
                    "x, k=80",
                    20,
                    "0.0033, 95.0%",
                    (x, z) -> Math.sqrt(x * (1 - x)) * Math.sin(2 * Math.PI * 1.125 / (x + 0.125))),
            new Study(
                    "bumps",
                    1000,
                    0.5,
                    "x, k=40",
                    6,
                    "0.0049, 95.9%",
                    (x, z) -> bump(x - 0.6, 400) + 5 * bump(x - 0.75, 500) / 3 + 2 * bump(x - 0.9, 500)),
            new Study(
                    "surface", 300, 0.45, "x, z, k=144", 25, "0.0176, 94.3%", (x, z) -> x * Math.sin(4 * Math.PI * z)));

    /** A curve is seen at even points, and a surface at random ones. */
    private record Study(
            String name,
            int rows,
            double noise,
            String term,
            int innerSize,
            String published,
            DoubleBinaryOperator truth) {}

    private Doppler() {}

    public static void main(String[] arguments) {
        int replicates = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
        System.out.println("mean squared error, and coverage of 95% bands");
        for (Study study : STUDIES) {
            if (arguments.length < 2 || List.of(arguments).contains(study.name())) {
                System.out.println(study.name()
                        + ": global " + score(study, "", replicates)
                        + "; adaptive " + score(study, ", bs='ad', m=" + study.innerSize(), replicates)
                        + "; published, adaptive " + study.published());
            }
        }
    }

    private static double bump(double distance, double sharpness) {
        return Math.exp(-sharpness * distance * distance);
    }

    private static String score(Study study, String options, int replicates) {
        double squares = 0;
        double covered = 0;
        int rows = study.rows();
        for (int seed = 0; seed < replicates; seed++) {
            Randomness random = new Randomness(seed);
            double[] errors = random.normals(rows);
            double[] z = DoubleStream.generate(random::uniform).limit(rows).toArray();
            double[] x = IntStream.rangeClosed(1, rows)
                    .mapToDouble(i -> study.term().contains("z") ? random.uniform() : (double) i / rows)
                    .toArray();
            double[] truth = IntStream.range(0, rows)
                    .mapToDouble(i -> study.truth().applyAsDouble(x[i], z[i]))
                    .toArray();
            Table data = Table.builder()
                    .add("x", x)
                    .add("z", z)
                    .add("y", Vectors.along(truth, study.noise(), errors))
                    .build();
            List<Prediction> fitted =
                    Missive.fit(data, "y ~ s(" + study.term() + options + ")").predict(data);
            for (int i = 0; i < rows; i++) {
                squares += Math.pow(fitted.get(i).mean() - truth[i], 2);
                covered += fitted.get(i).lower() < truth[i]
                                && truth[i] < fitted.get(i).upper()
                        ? 100
                        : 0;
            }
        }
        return String.format(Locale.ROOT, "%.4f, %.1f%%", squares / rows / replicates, covered / rows / replicates);
    }
}
