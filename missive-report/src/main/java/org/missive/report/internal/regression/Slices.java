package org.missive.report.internal.regression;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.Prediction;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.ResponseColumns;
import org.missive.regression.internal.model.Scope;
import org.missive.report.internal.page.Thinning;

/**
 * Rows that have all of a model's predictors, from which new rows are made that vary in a column or two.
 *
 * @param numbers the predictors that are numbers with more than two values, and not part of a curve
 */
record Slices(Frame rows, List<String> columns, List<String> numbers) {

    /** Returns null if no row has them all. The rows keep whichever of the model's other columns they have. */
    static @Nullable Slices of(RegressionModel model, Frame given) {
        List<String> columns = model.columns(Scope.POPULATION);
        List<String> kept = model.schema().names().stream().filter(given::has).toList();
        Frame all = model.schema().conform(given, kept);
        int[] complete = all.completeRows(model.required(columns));
        Frame rows = complete == null ? all : all.select(kept, complete, Workers.SERIAL);
        List<String> numbers = model.required(columns).stream()
                .filter(column -> rows.column(column, column) instanceof Column.Numbers values
                        && Arrays.stream(values.values()).distinct().limit(3).count() > 2)
                .toList();
        return rows.rows() == 0 ? null : new Slices(rows, columns, numbers);
    }

    /** Some of a column's own values, evenly spaced in rank. A number that is used as a factor has no others. */
    double[] values(String column, int most) {
        double[] distinct =
                Arrays.stream(rows.numbers(column, column)).sorted().distinct().toArray();
        return Thinning.pick(distinct, Thinning.spaced(distinct.length, most));
    }

    /** New rows with the given values, and the other columns at their medians or commonest levels. */
    Frame at(Map<String, double[]> varied) {
        int count = varied.values().iterator().next().length;
        Map<String, Column> held = new HashMap<>();
        for (String column : columns) {
            int[] middle = new int[count];
            Arrays.fill(middle, typicalRow(column));
            held.put(
                    column,
                    varied.containsKey(column)
                            ? new Column.Numbers(varied.get(column))
                            : rows.column(column, column).select(middle));
        }
        return new Frame("the slice", held, count, row -> "");
    }

    /** What a caption says of the columns that are held while so many vary. */
    String others(int varied) {
        return columns.size() > varied ? " Other columns are at their medians or commonest levels." : "";
    }

    /** A response's values in these rows, or null if they lack it. NaN stands for a missing one. */
    static double @Nullable [] responses(ResponseColumns response, Frame rows) {
        if (!response.columns().stream().allMatch(rows::has)) {
            return null;
        }
        int[] present = Objects.requireNonNullElseGet(
                rows.completeRows(response.columns()),
                () -> IntStream.range(0, rows.rows()).toArray());
        double[] known = response.raw(rows.select(response.columns(), present, Workers.SERIAL));
        double[] values = Vectors.filled(rows.rows(), Double.NaN);
        IntStream.range(0, present.length).forEach(k -> values[present[k]] = known[k]);
        return values;
    }

    static double[] each(List<Prediction> predictions, ToDoubleFunction<Prediction> part) {
        return predictions.stream().mapToDouble(part).toArray();
    }

    private int typicalRow(String name) {
        Column column = rows.column(name, name);
        int[] present = IntStream.range(0, rows.rows())
                .filter(row -> !column.isMissing(row))
                .toArray();
        if (present.length == 0) {
            return 0;
        }
        if (column instanceof Column.Labels labels) {
            int[] counts = new int[labels.levels().size()];
            Arrays.stream(present).forEach(row -> counts[labels.codes()[row]]++);
            return labels.firstRow(IntStream.range(0, counts.length)
                    .boxed()
                    .max(Comparator.comparingInt(code -> counts[code]))
                    .orElseThrow());
        }
        double[] values = rows.numbers(name, name);
        double median = Arrays.stream(Thinning.pick(values, present)).sorted().toArray()[present.length / 2];
        return Arrays.stream(present)
                .filter(row -> values[row] == median)
                .findFirst()
                .orElseThrow();
    }
}
