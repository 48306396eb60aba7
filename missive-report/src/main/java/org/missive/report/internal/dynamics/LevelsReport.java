package org.missive.report.internal.dynamics;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.missive.core.internal.util.TextTable;
import org.missive.models.dynamics.StatePath;
import org.missive.models.dynamics.VectorBelief;
import org.missive.report.internal.page.DataTable;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Section;

/** The page for several series with local levels. */
public final class LevelsReport {
    /** The model, in words. */
    public static final String MODEL = "correlated local levels";

    private final long first;
    private final List<double[]> rows;
    private final List<VectorBelief> beliefs;

    /** The rows, whose first has a given number, and the beliefs at each and then at each forecast. */
    public LevelsReport(long first, List<double[]> rows, List<VectorBelief> beliefs) {
        this.first = first;
        this.rows = rows;
        this.beliefs = beliefs;
    }

    public Page page(List<String> columns, String method, StatePath path, List<String> warnings) {
        Page page = TrackReport.opening(String.join(", ", columns), MODEL, method, rows.size(), path.freeEnergy())
                .warnings(warnings);
        Section levels = page.section("Levels");
        for (int j = 0; j < columns.size(); j++) {
            levels.plots(level(columns.get(j), j));
        }
        page.section("Noise")
                .table(spread("steps of", columns, path.model().stateNoise().orElseThrow()))
                .table(spread(
                        "noise in", columns, path.model().observationNoise().orElseThrow()))
                .note("Each row has a standard deviation, and then its correlations with the others.");
        return page;
    }

    private Plot level(String column, int series) {
        Plot plot = Plot.of(column)
                .wide()
                .axes("step", column)
                .dots(
                        places(rows.size()),
                        rows.stream().mapToDouble(row -> row[series]).toArray());
        TrackReport.banded(plot, "", places(beliefs.size()), t -> beliefs.get(t).entry(series));
        return beliefs.size() == rows.size()
                ? plot.caption("The level with its 95% band, over the data.")
                : plot.vertical(first + rows.size() - 0.5)
                        .caption("The level with its 95% band. The data end at the dashed line.");
    }

    private double[] places(int count) {
        return LongStream.range(first, first + count).asDoubleStream().toArray();
    }

    private static DataTable spread(String heading, List<String> columns, double[][] covariance) {
        DataTable table = new DataTable(
                Stream.concat(Stream.of(heading, "sd"), columns.stream()).toArray(String[]::new));
        for (int i = 0; i < covariance.length; i++) {
            double sd = Math.sqrt(covariance[i][i]);
            List<String> cells = new ArrayList<>(List.of(columns.get(i), String.format(Locale.ROOT, "%.3g", sd)));
            for (int j = 0; j < covariance.length; j++) {
                cells.add(TextTable.fixed(covariance[i][j] / sd / Math.sqrt(covariance[j][j]), 2));
            }
            table.row(cells.toArray(String[]::new));
        }
        return table;
    }
}
