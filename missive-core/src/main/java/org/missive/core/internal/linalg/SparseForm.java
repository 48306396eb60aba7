package org.missive.core.internal.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link QuadraticForm} that is mostly zeros, as one response's is among many, held by its other entries. */
public final class SparseForm {
    private final int[] rows;
    private final int[] columns;
    private final double[] values;

    /** Where each of the first entries lies among the panels'. The rest are in the root. */
    private final int[] places;

    private final SparseVector shift;
    private final double constant;

    public SparseForm(QuadraticForm form) {
        BlockMatrix matrix = form.precision();
        BlockPattern pattern = matrix.pattern();
        IntStream.Builder foundRows = IntStream.builder();
        IntStream.Builder foundColumns = IntStream.builder();
        IntStream.Builder foundPlaces = IntStream.builder();
        int[] panel = new int[pattern.widest()];
        for (int row = 0; row < pattern.rootStart(); row++) {
            int width = pattern.panelColumns(pattern.blockOf(row), panel);
            for (int k = row - panel[0], at = pattern.rowEntry(row) + k; k < width; k++, at++) {
                if (matrix.panels()[at] != 0) {
                    foundRows.add(row);
                    foundColumns.add(panel[k]);
                    foundPlaces.add(at);
                }
            }
        }
        for (int row = pattern.rootStart(); row < pattern.columns(); row++) {
            for (int column = row; column < pattern.columns(); column++) {
                if (matrix.get(row, column) != 0) {
                    foundRows.add(row);
                    foundColumns.add(column);
                }
            }
        }
        rows = foundRows.build().toArray();
        columns = foundColumns.build().toArray();
        places = foundPlaces.build().toArray();
        values = new double[rows.length];
        Arrays.setAll(values, k -> entry(matrix, k));
        int[] used = IntStream.range(0, pattern.columns())
                .filter(i -> form.shift()[i] != 0)
                .toArray();
        shift = new SparseVector(
                used, Arrays.stream(used).mapToDouble(i -> form.shift()[i]).toArray());
        constant = form.constant();
    }

    private double entry(BlockMatrix matrix, int k) {
        return k < places.length ? matrix.panels()[places[k]] : matrix.get(rows[k], columns[k]);
    }

    public double constant() {
        return constant;
    }

    /** Adds a multiple of this form's precision and shift to another's. */
    public void addTo(BlockMatrix precision, double[] otherShift, double scale) {
        for (int k = 0; k < places.length; k++) {
            precision.panels()[places[k]] += scale * values[k];
        }
        for (int k = places.length; k < values.length; k++) {
            precision.add(rows[k], columns[k], scale * values[k]);
        }
        shift.addTo(otherShift, 0, scale);
    }

    /** The mean of this function under a distribution; without a covariance, its value at a point. */
    public double expectation(double[] mean, @Nullable BlockMatrix covariance) {
        double sum = 0;
        for (int k = 0; k < values.length; k++) {
            double moment = mean[rows[k]] * mean[columns[k]] + (covariance == null ? 0 : entry(covariance, k));
            sum += (rows[k] == columns[k] ? 0.5 : 1) * values[k] * moment;
        }
        return constant + shift.dot(mean) - sum;
    }
}
