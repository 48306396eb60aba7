package org.missive.core.internal.likelihood;

import java.util.function.IntToDoubleFunction;
import org.missive.core.internal.density.JointRow;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.SparseRows;
import org.missive.core.internal.util.Workers;

/** The Gaussian message that each row of a design sends to its predictors, kept so that the rows can be weighted later. */
final class RowMessages {
    private final Design design;
    private final int size;
    private final double[] slopes;
    private final double[] shifts;
    private final double[] precisions;

    RowMessages(Design design) {
        this.design = design;
        size = design.predictors();
        slopes = new double[design.rows() * size];
        shifts = new double[slopes.length];
        precisions = new double[slopes.length * size];
    }

    /** Sets the message of a row with one predictor. */
    void set(int index, double slope, double precision, double shift) {
        slopes[index] = slope;
        precisions[index] = precision;
        shifts[index] = shift;
    }

    /** Adds a share of a message to a row's. */
    void add(int index, double share, JointRow row) {
        for (int k = 0; k < size; k++) {
            slopes[index * size + k] += share * row.slopes[k];
            shifts[index * size + k] += share * row.shift(k);
        }
        for (int k = 0; k < size * size; k++) {
            precisions[index * size * size + k] += share * row.precision[k];
        }
    }

    /** The gradient in the coefficients of a row's mean log density. */
    SparseVector gradient(int index) {
        return SparseRows.row(design, index, predictor -> slopes[index * size + predictor]);
    }

    /** The weighted sum of the messages. A row of no weight may hold anything. */
    QuadraticForm sum(IntToDoubleFunction weights, Workers workers) {
        return design.sum(workers, 0, () -> (tile, totals) -> {
                    double[] precision = new double[size * size];
                    double[] shift = new double[size];
                    for (int r = 0, index = tile.firstRow(); r < tile.count(); r++, index++) {
                        double weight = weights.applyAsDouble(index);
                        weigh(precisions, index, weight, precision);
                        weigh(shifts, index, weight, shift);
                        tile.send(r, precision, shift);
                    }
                })
                .form(0);
    }

    private static void weigh(double[] all, int index, double weight, double[] own) {
        for (int k = 0; k < own.length; k++) {
            own[k] = weight == 0 ? 0 : weight * all[index * own.length + k];
        }
    }
}
