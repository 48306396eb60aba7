package org.missive.core.internal.rows;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A strip with one non-zero in each row, at column first + stride × code.
 *
 * @param codes each row's code, or null if the column is always {@code first}
 * @param values each row's value, or null if it is always one
 */
public record ColumnStrip(int first, int stride, int @Nullable [] codes, double @Nullable [] values) implements Strip {
    /** One column of numbers. */
    public static ColumnStrip numbers(int column, double @Nullable [] values) {
        return new ColumnStrip(column, 0, null, values);
    }

    @Override
    public boolean stationary() {
        return codes == null;
    }

    @Override
    public void fill(int firstRow, int count, int[] columns, double[] target) {
        if (codes == null) {
            Arrays.fill(columns, 0, count, first);
        } else {
            for (int r = 0; r < count; r++) {
                columns[r] = first + stride * codes[firstRow + r];
            }
        }
        if (values == null) {
            Arrays.fill(target, 0, count, 1);
        } else {
            System.arraycopy(values, firstRow, target, 0, count);
        }
    }
}
