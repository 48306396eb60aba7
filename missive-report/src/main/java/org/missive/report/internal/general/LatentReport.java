package org.missive.report.internal.general;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;
import org.missive.models.latent.IndependentComponents;
import org.missive.models.latent.LatentModel;
import org.missive.models.latent.Parameters;
import org.missive.models.latent.Samples;
import org.missive.models.latent.Training;
import org.missive.report.internal.page.DataTable;
import org.missive.report.internal.page.Drawing;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Section;
import org.missive.report.internal.page.Thinning;

/** The page of a mixture, PCA, ICA or hidden Markov model. */
public final class LatentReport {
    private static final int MOST_COLUMNS = 10;
    private static final int MOST_SERIES = 6;

    private LatentReport() {}

    /** Takes the rows to show and the model's results for them. */
    public static Page of(LatentModel model, Samples samples, Map<String, double[]> results, List<String> warnings) {
        Training training = model.training();
        Page page = new Page("Latent-variable model", model.description())
                .fact("Training rows", Integer.toString(training.rows()))
                .fact("Columns", Words.list(training.columns()))
                .fact("Objective", TextTable.fixed(training.bound(), 2))
                .warnings(warnings);
        Section rows = page.section("Rows");
        if (samples.names().size() > 1 && !(model instanceof IndependentComponents)) {
            rows.plots(scatter(samples, results));
        }
        double[] steps = Plots.steps(samples.rows());
        rows.plots(results.entrySet().stream()
                .limit(MOST_SERIES)
                .map(column -> Plot.of(column.getKey()).axes("row", "").line("", steps, column.getValue()))
                .toList());
        Section parameters = page.section("Parameters");
        parameters.drawings(model.parameters().stream()
                .filter(one -> one.rows().size() * one.columns().size() > 1)
                .limit(24)
                .map(LatentReport::hinton)
                .toList());
        for (Parameters one : model.parameters()) {
            List<String[]> cells = cells(one);
            DataTable table = new DataTable(cells.get(0));
            cells.stream().skip(1).forEach(table::row);
            parameters.details("Table of " + one.name()).table(table);
        }
        page.section("Convergence").plots(Plots.trace("The objective after each sweep", "objective", training.trace()));
        return page;
    }

    /** A matrix's first columns as text, below their names. */
    public static List<String[]> cells(Parameters matrix) {
        int shown = Math.min(MOST_COLUMNS, matrix.columns().size());
        List<String[]> cells = new ArrayList<>();
        cells.add(Stream.concat(
                        Stream.of(matrix.name()
                                + (shown < matrix.columns().size() ? " (first " + shown + " columns)" : "")),
                        matrix.columns().stream().limit(shown))
                .toArray(String[]::new));
        for (int row = 0; row < matrix.rows().size(); row++) {
            double[] values = matrix.values()[row];
            Stream<String> numbers = Arrays.stream(values, 0, shown)
                    .mapToObj(
                            value -> TextTable.number(value, Math.max(Math.abs(value), 1e-2 * Vectors.maxAbs(values))));
            cells.add(Stream.concat(Stream.of(matrix.rows().get(row)), numbers).toArray(String[]::new));
        }
        return cells;
    }

    private static Drawing hinton(Parameters matrix) {
        int width = matrix.columns().size();
        return Drawing.hinton(
                matrix.name(),
                width,
                Arrays.stream(matrix.values()).flatMapToDouble(Arrays::stream).toArray(),
                at -> matrix.rows().get(at / width) + ", " + matrix.columns().get(at % width));
    }

    /** The first result of all but ICA is the row's component, state or class. */
    private static Plot scatter(Samples samples, Map<String, double[]> results) {
        Map.Entry<String, double[]> labels = results.entrySet().iterator().next();
        Plot plot = Plot.of("The first two columns, by " + labels.getKey())
                .axes(samples.names().get(0), samples.names().get(1));
        int[] shown = Thinning.sample(samples.rows(), 3000);
        Arrays.stream(Thinning.pick(labels.getValue(), shown))
                .distinct()
                .sorted()
                .forEach(label -> {
                    List<double[]> own = Arrays.stream(shown)
                            .filter(row -> labels.getValue()[row] == label)
                            .mapToObj(samples::row)
                            .toList();
                    plot.points(
                            Words.number(label),
                            own.stream().mapToDouble(row -> row[0]).toArray(),
                            own.stream().mapToDouble(row -> row[1]).toArray());
                });
        return plot;
    }
}
