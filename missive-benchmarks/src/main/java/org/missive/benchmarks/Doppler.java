package org.missive.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.regression.Missive;
import org.missive.regression.Prediction;

/** The error of global and adaptive smooths on the Doppler curve of Krivobokova (2006). An argument sets the replicates. */
public final class Doppler {
    private static final int ROWS = 400;

    private Doppler() {}

    public static void main(String[] arguments) {
        int replicates = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
        double[] x = IntStream.rangeClosed(1, ROWS)
                .mapToDouble(i -> (double) i / ROWS)
                .toArray();
        double[] truth = Arrays.stream(x)
                .map(t -> Math.sqrt(t * (1 - t)) * Math.sin(2 * Math.PI * 1.125 / (t + 0.125)))
                .toArray();
        System.out.println("published, adaptive: mean squared error 0.0033, coverage 95%");
        for (String term : List.of("s(x, k=80)", "s(x, bs=\"ad\", k=80, m=20)")) {
            double squares = 0;
            double covered = 0;
            for (int seed = 0; seed < replicates; seed++) {
                double[] y = Vectors.along(truth, 0.2, new Randomness(seed).normals(ROWS));
                Table data = Table.builder().add("x", x).add("y", y).build();
                List<Prediction> fitted = Missive.fit(data, "y ~ " + term).predict(data);
                for (int i = 0; i < ROWS; i++) {
                    squares += Math.pow(fitted.get(i).mean() - truth[i], 2);
                    covered += fitted.get(i).lower() < truth[i]
                                    && truth[i] < fitted.get(i).upper()
                            ? 100
                            : 0;
                }
            }
            System.out.printf(
                    Locale.ROOT,
                    "%s: mean squared error %.4f, coverage %.1f%%%n",
                    term,
                    squares / ROWS / replicates,
                    covered / ROWS / replicates);
        }
    }
}
