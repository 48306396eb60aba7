package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Thinning;

/** A classifier's decision value, or a response with its modelled noise, along each number with the others held. */
final class SlicePlots {
    private static final int MOST = 16;
    private static final int POINTS = 120;

    private SlicePlots() {}

    static List<Plot> of(Fit fit, Fitted fitted, Frame given) {
        List<String> columns = fitted.model().predictorColumns(true);
        Frame all = fitted.model().schema().conform(given, columns);
        int[] complete = all.completeRows(columns);
        Frame rows = complete == null ? all : all.select(columns, complete, Workers.SERIAL);
        List<Supplier<Plot>> plots = new ArrayList<>();
        for (Model part : fitted.model().parts()) {
            Part.Role role = part.part().role();
            for (String column :
                    role == Part.Role.CONTEST || role == Part.Role.NOISY_RESPONSE ? columns : List.<String>of()) {
                if (rows.column(column, column) instanceof Column.Numbers numbers
                        && Arrays.stream(numbers.values()).distinct().limit(3).count() > 2) {
                    plots.add(() -> slice(fit, part, rows, columns, column));
                }
            }
        }
        return plots.stream().limit(MOST).map(Supplier::get).toList();
    }

    /** The slice passes through values that rows have, so that it holds for a number that is used as a factor too. */
    private static Plot slice(Fit fit, Model part, Frame rows, List<String> columns, String along) {
        double[] distinct =
                Arrays.stream(rows.numbers(along, along)).sorted().distinct().toArray();
        double[] x = Thinning.pick(distinct, Thinning.spaced(distinct.length, POINTS));
        Map<String, Column> held = new HashMap<>();
        for (String column : columns) {
            int[] middle = new int[x.length];
            Arrays.fill(middle, typicalRow(rows, column));
            held.put(
                    column,
                    column.equals(along)
                            ? new Column.Numbers(x)
                            : rows.column(column, column).select(middle));
        }
        Frame slice = new Frame("the slice", held, x.length, row -> "");
        PredictOptions options = PredictOptions.defaults()
                .forPopulation()
                .forResponse(part.part().name());
        String others = columns.size() > 1 ? " Other columns are at their medians or commonest levels." : "";
        Plot plot = Plot.of(part.part().name() + " along " + along).rug(distinct);
        if (part.part().role() == Part.Role.CONTEST) {
            return curve(plot, x, fit.predict(slice, options))
                    .axes(along, "decision value")
                    .horizontal(0)
                    .caption(
                            "Above zero the class is " + part.response().event().orElse("") + "." + others);
        }
        curve(plot, x, fit.predict(slice, options.forObservation()));
        return curve(plot, x, fit.predict(slice, options))
                .axes(along, part.part().name())
                .caption("95% intervals for the mean (dark) and for a new observation (light)." + others);
    }

    private static Plot curve(Plot plot, double[] x, List<Prediction> predictions) {
        Function<ToDoubleFunction<Prediction>, double[]> each =
                part -> predictions.stream().mapToDouble(part).toArray();
        return plot.band("", x, each.apply(Prediction::lower), each.apply(Prediction::upper))
                .line("", x, each.apply(Prediction::mean));
    }

    private static int typicalRow(Frame rows, String column) {
        if (rows.column(column, column) instanceof Column.Labels labels) {
            int[] counts = new int[labels.levels().size()];
            Arrays.stream(labels.codes()).forEach(code -> counts[code]++);
            return labels.firstRow(IntStream.range(0, counts.length)
                    .boxed()
                    .max(Comparator.comparingInt(code -> counts[code]))
                    .orElseThrow());
        }
        double[] values = rows.numbers(column, column);
        double median = Arrays.stream(values).sorted().toArray()[values.length / 2];
        return IntStream.range(0, values.length)
                .filter(row -> values[row] == median)
                .findFirst()
                .orElseThrow();
    }
}
