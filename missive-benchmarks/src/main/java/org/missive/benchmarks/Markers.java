package org.missive.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.TextTable;
import org.missive.data.Table;
import org.missive.regression.Family;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;

/**
 * Seconds to fit the models of Hughes, García-Fiñana and Wand (2021), "Fast approximate inference for multivariate
 * longitudinal data". The argument, if any, is a CSV export of PBCseq from the R package mixAK.
 */
public final class Markers {
    private static final int SUBJECTS = 10_000;

    private Markers() {}

    public static void main(String[] arguments) {
        TextTable table = new TextTable("", "method", "seconds", "again", "converged");
        if (arguments.length > 0) {
            List<String> formulas = new ArrayList<>();
            Stream.of("lbili", "lalbumin", "lalk.phos", "lchol", "lsgot", "lplatelet", "lprotime")
                    .forEach(marker -> formulas.add(marker + " ~ scale(month) + (scale(month) | p | id)"));
            Stream.of("ascites", "hepatom", "spiders")
                    .forEach(marker -> formulas.add(marker + " ~ scale(month) + (1 | p | id)"));
            List<Family> families = IntStream.range(0, 10)
                    .mapToObj(k -> k < 7 ? Family.GAUSSIAN : Family.BINOMIAL)
                    .toList();
            time("PBC, ten markers", Table.read(Path.of(arguments[0])), formulas, families, table);
        } else {
            List<String> formulas = Stream.of("level", "count", "event")
                    .map(marker -> marker + " ~ x + (x | p | id)")
                    .toList();
            time(
                    "10,000 subjects, three markers",
                    simulate(),
                    formulas,
                    List.of(Family.GAUSSIAN, Family.POISSON, Family.BINOMIAL),
                    table);
        }
        System.out.print(table);
    }

    /** The first fit of all pays for compiling the code, so each is timed twice. */
    private static void time(String name, Table data, List<String> formulas, List<Family> families, TextTable table) {
        for (Method method : List.of(Method.AUTO, Method.VMP)) {
            List<String> cells = new ArrayList<>(List.of(name, Spelling.of(method)));
            boolean converged = true;
            for (int run = 0; run < 2; run++) {
                long start = System.nanoTime();
                converged &= Missive.fit(data, formulas, FitOptions.of(families).withMethod(method))
                        .outcome()
                        .converged();
                cells.add(TextTable.fixed((System.nanoTime() - start) / 1e9, 2));
            }
            cells.add(converged ? "yes" : "NO");
            table.add(cells.toArray(String[]::new));
        }
    }

    /** The paper's coefficients, noise and numbers of visits. The effects have variance 0.5 and correlation 0.3. */
    private static Table simulate() {
        Randomness random = new Randomness(1);
        List<double[]> rows = new ArrayList<>();
        for (int id = 0; id < SUBJECTS; id++) {
            double[] u = Vectors.along(
                    Vectors.filled(6, Math.sqrt(0.15) * random.normal()), Math.sqrt(0.35), random.normals(6));
            for (int visit = 5 + (int) (6 * random.uniform()); visit > 0; visit--) {
                double x = random.uniform();
                rows.add(new double[] {
                    id,
                    x,
                    0.68 + u[0] + (u[1] - 0.95) * x + Math.sqrt(0.1) * random.normal(),
                    PoissonDistribution.of(Math.exp(u[2] - 2.5 + (u[3] + 0.12) * x))
                            .inverseCumulativeProbability(random.uniform()),
                    random.uniform() < Logistic.cdf(0.45 + u[4] + (u[5] + 1.21) * x) ? 1 : 0
                });
            }
        }
        Table.Builder table = Table.builder();
        List<String> names = List.of("id", "x", "level", "count", "event");
        names.forEach(name -> table.add(
                name, rows.stream().mapToDouble(row -> row[names.indexOf(name)]).toArray()));
        return table.build();
    }
}
