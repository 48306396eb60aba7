package org.missive.core.internal.rows;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A part of every row of a design: one non-zero, or the four neighbouring ones of a cubic B-spline. Within a row,
 * each strip's columns come after those of the strip before it.
 */
public interface Strip {
    /** The width of a cubic B-spline's strip. Only the root may hold such strips. */
    int CUBIC = 4;

    /** One or {@link #CUBIC}. */
    default int width() {
        return 1;
    }

    /** Whether every row has this strip in the same column, which allows a faster kernel. */
    default boolean stationary() {
        return false;
    }

    /** Writes, for rows from {@code firstRow} on, each row's first local column and its {@link #width} values. */
    void fill(int firstRow, int count, int[] columns, double[] values);

    /** The linear predictor that this strip adds to, in a design that has several for each row. */
    default int predictor() {
        return 0;
    }

    /** This strip as a part of another predictor. */
    default Strip forPredictor(int predictor) {
        return predictor == 0 ? this : new PredictorStrip(this, predictor);
    }

    /** The strips of several predictors of the same rows, in the order of their columns. */
    static List<Strip> merged(List<? extends List<? extends Strip>> predictors) {
        List<Strip> all = new ArrayList<>();
        for (int k = 0; k < predictors.size(); k++) {
            for (Strip strip : predictors.get(k)) {
                all.add(strip.forPredictor(k));
            }
        }
        if (predictors.size() > 1) {
            all.sort(Comparator.comparingInt(Strip::firstColumn));
        }
        return all;
    }

    /** The first column of row zero. */
    default int firstColumn() {
        int[] column = new int[1];
        fill(0, 1, column, new double[CUBIC]);
        return column[0];
    }
}
