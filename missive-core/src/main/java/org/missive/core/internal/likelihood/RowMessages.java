package org.missive.core.internal.likelihood;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Workers;

/**
 * The Gaussian message that each row of a design sends to its predictor, kept so that the rows can be weighted later.
 *
 * @param slopes the derivatives, in the predictor, of the rows' mean log densities
 */
record RowMessages(Design design, double[] slopes, double[] precisions, double[] shifts) {
    static RowMessages blank(Design design) {
        int rows = design.rows();
        return new RowMessages(design, new double[rows], new double[rows], new double[rows]);
    }

    void set(int row, double slope, double precision, double shift) {
        slopes[row] = slope;
        precisions[row] = precision;
        shifts[row] = shift;
    }

    /** The sum of all the messages of some designs with the same rows. A row of no weight may hold anything. */
    static QuadraticForm sum(List<RowMessages> all, IntToDoubleFunction weights, Workers workers) {
        return all.stream()
                .map(one -> one.sum(weights, workers))
                .reduce((sum, one) -> sum.combine(1, 1, one))
                .orElseThrow();
    }

    private QuadraticForm sum(IntToDoubleFunction weights, Workers workers) {
        return design.sum(workers, 0, () -> (tile, totals) -> {
                    for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                        double weight = weights.applyAsDouble(row);
                        tile.send(
                                r, weight == 0 ? 0 : weight * precisions[row], weight == 0 ? 0 : weight * shifts[row]);
                    }
                })
                .form(0);
    }
}
