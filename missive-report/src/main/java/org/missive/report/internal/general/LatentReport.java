package org.missive.report.internal.general;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;
import org.missive.models.latent.LatentModel;
import org.missive.models.latent.Parameters;
import org.missive.models.latent.Samples;
import org.missive.models.latent.Training;
import org.missive.report.internal.page.DataTable;
import org.missive.report.internal.page.Drawing;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Section;

/** The page of a mixture, PCA, ICA or hidden Markov model. */
public final class LatentReport {
    private static final int MOST_COLUMNS = 10;
    private static final int MOST_PICTURES = 24;
    private static final int MOST_OPEN = 4;

    private LatentReport() {}

    /** Takes the rows to show and the model's results for them, and the side of a block if they come from an image, or else 0. */
    public static Page of(
            LatentModel model, Samples samples, int side, Map<String, double[]> results, List<String> warnings) {
        Training training = model.training();
        Page page = new Page("Latent-variable model", model.description())
                .fact("Training rows", Integer.toString(training.rows()))
                .fact(
                        "Columns",
                        side > 0 ? "blocks of " + side + " by " + side + " pixels" : Words.list(training.columns()))
                .fact("Objective", TextTable.fixed(training.bound(), 2))
                .warnings(warnings);
        page.section("Rows").plots(LatentPlots.of(model, samples, results));
        Section section = page.section("Parameters");
        List<Parameters> all =
                model.parameters().stream().filter(one -> !one.rows().isEmpty()).toList();
        if (side > 1) {
            section.drawings(all.stream()
                    .filter(one -> one.columns().equals(training.columns()))
                    .flatMap(one -> blocks(one, side))
                    .limit(MOST_PICTURES)
                    .toList());
        } else {
            section.plots(all.stream()
                    .filter(LatentReport::hasOneUnit)
                    .limit(MOST_PICTURES)
                    .map(one -> Plots.matrix(one.name(), one.rows(), one.columns(), one.values()))
                    .toList());
        }
        for (Parameters one : all) {
            List<String[]> cells = cells(one);
            DataTable table = new DataTable(cells.get(0));
            cells.stream().skip(1).forEach(table::row);
            (side > 1 || all.size() > MOST_OPEN ? section.details("Table of " + one.name()) : section).table(table);
        }
        if (training.trace().size() > 1) {
            page.section("Convergence")
                    .plots(Plots.trace("The objective after each sweep", "objective", training.trace()));
        }
        return page;
    }

    /** Whether a matrix's entries can share one scale of colours. */
    private static boolean hasOneUnit(Parameters matrix) {
        return matrix.name().matches("(?s)(.*: )?(loadings( of component \\d+)?|signatures|transitions)");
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

    /** Each row of a matrix as a block of pixels. */
    private static Stream<Drawing> blocks(Parameters matrix, int side) {
        return IntStream.range(0, matrix.rows().size())
                .mapToObj(row -> Drawing.hinton(
                        matrix.name() + ", " + matrix.rows().get(row),
                        side,
                        matrix.values()[row],
                        matrix.columns()::get));
    }
}
