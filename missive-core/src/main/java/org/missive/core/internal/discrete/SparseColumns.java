package org.missive.core.internal.discrete;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.missive.core.internal.util.Workers;

/**
 * A matrix whose columns are each a background value and a few exceptions. Tables of the kind "this value, give or take
 * some noise" then cost a step per column, not per entry.
 */
public final class SparseColumns {
    private final int rows;
    private final double[] backgrounds;

    /** Where each column's exceptions start; one more entry ends the last. */
    private final int[] starts;

    private final int[] exceptionRows;
    private final double[] excesses;

    private SparseColumns(int rows, int columns, IntFunction<double[]> source, ToDoubleFunction<double[]> background) {
        this.rows = rows;
        backgrounds = new double[columns];
        starts = new int[columns + 1];
        IntStream.Builder places = IntStream.builder();
        DoubleStream.Builder amounts = DoubleStream.builder();
        for (int column = 0, count = 0; column < columns; starts[++column] = count) {
            Workers.checkInterrupted();
            double[] values = source.apply(column);
            backgrounds[column] = background.applyAsDouble(values);
            for (int row = 0; row < rows; row++) {
                if (values[row] != backgrounds[column]) {
                    places.add(row);
                    amounts.add(values[row] - backgrounds[column]);
                    count++;
                }
            }
        }
        exceptionRows = places.build().toArray();
        excesses = amounts.build().toArray();
    }

    /** Columns of probabilities. The background is the least, so nothing cancels and zeros stay exact. */
    public static SparseColumns ofProbabilities(int rows, int columns, IntFunction<double[]> source) {
        return new SparseColumns(
                rows, columns, source, values -> Arrays.stream(values).min().orElseThrow());
    }

    /** Columns of any finite numbers. The background is the median, which a value that most entries share must be. */
    public static SparseColumns ofNumbers(int rows, int columns, IntFunction<double[]> source) {
        return new SparseColumns(
                rows, columns, source, values -> Arrays.stream(values).sorted().toArray()[rows / 2]);
    }

    /** The identity matrix. */
    public static SparseColumns identity(int size) {
        return ofProbabilities(size, size, column -> {
            double[] unit = new double[size];
            unit[column] = 1;
            return unit;
        });
    }

    public int columns() {
        return backgrounds.length;
    }

    public double get(int row, int column) {
        int at = Arrays.binarySearch(exceptionRows, starts[column], starts[column + 1], row);
        return backgrounds[column] + (at < 0 ? 0 : excesses[at]);
    }

    /** Writes the weighted sum of the columns to the start of an array. */
    public void mix(double[] weights, double[] into) {
        Arrays.fill(into, 0, rows, 0);
        double background = 0;
        for (int column = 0; column < backgrounds.length; column++) {
            double weight = weights[column];
            if (weight != 0) {
                background += weight * backgrounds[column];
                for (int at = starts[column]; at < starts[column + 1]; at++) {
                    into[exceptionRows[at]] += weight * excesses[at];
                }
            }
        }
        for (int row = 0; row < rows; row++) {
            into[row] += background;
        }
    }
}
