package org.missive.benchmarks;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.math.Randomness;

/**
 * The example in Wood's discussion of Wand (2017): two smooths, a curve for each level of two crossed factors, and a curve
 * for each of 10,000 subjects with 90 rows. It times the whole process, from CSV to summary. An argument sets the subjects.
 */
public final class GroupCurves {

    private GroupCurves() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int subjects = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 10_000;
        Path file = Files.createTempFile("missive", ".csv");
        try {
            write(file, subjects);
            String formula =
                    "y ~ s(x1) + s(x2) + s(z1, a, bs=\"fs\") + s(z2, b, bs=\"fs\") + s(z3, subject, bs=\"fs\")";
            ProcessCost.of(List.of("./missive", "--version"), 1, Map.of());
            ProcessCost cost = ProcessCost.of(
                    List.of("./missive", "fit", file.toString(), formula), 1, Map.of("MISSIVE_OPTS", "-Xmx1200m"));
            System.out.printf(
                    Locale.ROOT,
                    "%,d rows, %,d coefficients: %.1f s, %.0f MB (published for 900,000 rows: under 300 s and 3,000 MB)%n",
                    90 * subjects,
                    10 * subjects + 519,
                    cost.seconds(),
                    cost.megabytes());
        } finally {
            Files.delete(file);
        }
    }

    private static void write(Path file, int subjects) throws IOException {
        Randomness random = new Randomness(1);
        List<double[]> levels =
                Stream.generate(() -> random.normals(4)).limit(50).toList();
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("x1,x2,z1,z2,z3,y,a,b,subject\n");
            for (int subject = 0; subject < subjects; subject++) {
                int a = (int) (30 * random.uniform());
                int b = (int) (20 * random.uniform());
                double[] own = random.normals(4);
                for (int row = 0; row < 90; row++) {
                    double[] v = DoubleStream.generate(random::uniform).limit(6).toArray();
                    v[5] = 2 * Math.sin(Math.PI * v[0])
                            + Math.exp(2 * v[1])
                            + curve(levels.get(a), v[2])
                            + curve(levels.get(30 + b), v[3])
                            + curve(own, v[4])
                            + 1.5 * random.normal();
                    for (double value : v) {
                        out.write(Math.round(1e5 * value) / 1e5 + ",");
                    }
                    out.write(a + "," + b + "," + subject + "\n");
                }
            }
        }
    }

    private static double curve(double[] weights, double x) {
        return IntStream.range(0, weights.length)
                .mapToDouble(k -> weights[k] * Math.cos(k * Math.PI * x) / (1 + k))
                .sum();
    }
}
