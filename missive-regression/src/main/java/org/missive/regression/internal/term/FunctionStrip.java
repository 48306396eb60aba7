package org.missive.regression.internal.term;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.rows.Strip;

/**
 * One function of a curve in each row's group: its column is first + stride × group. Its values are worked out as they
 * are needed, since storing them would cost a column of the table for each function.
 *
 * @param basis the strips of the basis, with columns counted from zero
 * @param weights the function's weights on the basis
 */
record FunctionStrip(int first, int stride, int[] groups, List<Strip> basis, double[] weights) implements Strip {

    @Override
    public void fill(int firstRow, int count, int[] columns, double[] values) {
        Arrays.fill(values, 0, count, 0);
        double[] own = new double[CUBIC * count];
        for (Strip strip : basis) {
            strip.fill(firstRow, count, columns, own);
            if (strip.width() == CUBIC) {
                for (int r = 0, k = 0; r < count; r++, k += CUBIC) {
                    int at = columns[r];
                    values[r] += (own[k] * weights[at] + own[k + 1] * weights[at + 1])
                            + (own[k + 2] * weights[at + 2] + own[k + 3] * weights[at + 3]);
                }
            } else {
                for (int r = 0; r < count; r++) {
                    values[r] += own[r] * weights[columns[r]];
                }
            }
        }
        for (int r = 0; r < count; r++) {
            columns[r] = first + stride * groups[firstRow + r];
        }
    }
}
