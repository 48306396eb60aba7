package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import org.missive.regression.PredictOptions;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Scope;
import org.missive.regression.internal.variable.Evaluator;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.regression.internal.variable.Levels;
import org.missive.report.internal.page.DataTable;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Section;
import org.missive.report.internal.page.Thinning;

/** How a classifier sorts some rows: a table of the classes it gives them, and a map over its first two numbers. */
final class ClassPlots {
    private static final int CELLS = 48;

    private ClassPlots() {}

    static void add(Section section, Fit fit, RegressionModel model, Slices slices) {
        FrozenVariable response = model.responses().get(0).columns().value();
        Set<String> columns = new LinkedHashSet<>(model.columns(Scope.GROUPS));
        columns.addAll(response.columns());
        if (!columns.stream().allMatch(slices.rows()::has)) {
            return;
        }
        int[] complete = Objects.requireNonNullElseGet(
                slices.rows().completeRows(model.required(columns)),
                () -> IntStream.range(0, slices.rows().rows()).toArray());
        int[] chosen = Arrays.stream(Thinning.sample(complete.length, Residuals.MOST_ROWS))
                .map(k -> complete[k])
                .toArray();
        if (chosen.length == 0) {
            return;
        }
        Frame rows = slices.rows().select(columns, chosen, Workers.SERIAL);
        int[] truth = new Levels(fit.classes())
                .codes(new Evaluator(rows, response.label())
                        .labels(response.parts().get(0)));
        int[] found = fit.predict(rows).stream()
                .mapToInt(row -> fit.classes().indexOf(row.predictedClass().orElseThrow()))
                .toArray();
        long wrong = IntStream.range(0, truth.length)
                .filter(row -> truth[row] != found[row])
                .count();
        section.prose(String.format(
                        Locale.ROOT,
                        "Of %s%,d rows, %,d (%.1f%%) get the wrong class. Rows that were fitted flatter a classifier: the cv error above is the fairer figure.",
                        chosen.length < complete.length ? "a random " : "these ",
                        chosen.length,
                        wrong,
                        100.0 * wrong / chosen.length))
                .table(table(fit.classes(), truth, found));
        if (slices.numbers().size() > 1) {
            section.plots(map(fit, slices, rows, truth));
        }
    }

    private static DataTable table(List<String> classes, int[] truth, int[] found) {
        DataTable table = new DataTable(
                Stream.concat(Stream.of("true class"), classes.stream().map(name -> "called " + name))
                        .toArray(String[]::new));
        for (int code = 0; code < classes.size(); code++) {
            int[] counts = new int[classes.size()];
            for (int row = 0; row < truth.length; row++) {
                counts[found[row]] += truth[row] == code ? 1 : 0;
            }
            table.row(Stream.concat(
                            Stream.of(classes.get(code)), Arrays.stream(counts).mapToObj(Integer::toString))
                    .toArray(String[]::new));
        }
        return table;
    }

    private static Plot map(Fit fit, Slices slices, Frame rows, int[] truth) {
        String across = slices.numbers().get(0);
        String up = slices.numbers().get(1);
        double[] x = slices.values(across, CELLS);
        double[] y = slices.values(up, CELLS);
        Frame grid = slices.at(Map.of(
                across,
                        IntStream.range(0, x.length * y.length)
                                .mapToDouble(at -> x[at / y.length])
                                .toArray(),
                up,
                        IntStream.range(0, x.length * y.length)
                                .mapToDouble(at -> y[at % y.length])
                                .toArray()));
        List<String> called = fit.predict(grid, PredictOptions.defaults().forPopulation()).stream()
                .map(cell -> cell.predictedClass().orElseThrow())
                .toList();
        Plot plot = Plot.of("Classes by " + across + " and " + up).axes(across, up);
        for (int code = 0; code < fit.classes().size(); code++) {
            int wanted = code;
            String name = fit.classes().get(code);
            int[] own = IntStream.range(0, truth.length)
                    .filter(row -> truth[row] == wanted)
                    .toArray();
            plot.points(
                    name, Thinning.pick(rows.numbers(across, across), own), Thinning.pick(rows.numbers(up, up), own));
            shade(plot, name, x, y, at -> called.get(at).equals(name));
        }
        return plot.caption(
                "Points are rows, in their true classes. Shading is the class that the fit gives." + slices.others(2));
    }

    /** One band for each cell column's first run of the class, another for its second, and so on. */
    private static void shade(Plot plot, String name, double[] x, double[] y, IntPredicate inside) {
        List<double[][]> bands = new ArrayList<>();
        double[] edges = IntStream.range(0, 2 * x.length)
                .mapToDouble(k -> edge(x, (k + 1) / 2))
                .toArray();
        for (int i = 0; i < x.length; i++) {
            for (int j = 0, run = 0; j < y.length; j++) {
                int first = j;
                while (j < y.length && inside.test(i * y.length + j)) {
                    j++;
                }
                if (j > first) {
                    if (run == bands.size()) {
                        bands.add(new double[][] {
                            Vectors.filled(edges.length, Double.NaN), Vectors.filled(edges.length, Double.NaN)
                        });
                    }
                    Arrays.fill(bands.get(run)[0], 2 * i, 2 * i + 2, edge(y, first));
                    Arrays.fill(bands.get(run++)[1], 2 * i, 2 * i + 2, edge(y, j));
                }
            }
        }
        bands.forEach(band -> plot.band(name, "region", edges, band[0], band[1]));
    }

    /** Where the cell around one value begins. */
    private static double edge(double[] centres, int index) {
        return 0.5 * (centres[Math.max(index - 1, 0)] + centres[Math.min(index, centres.length - 1)]);
    }
}
