package org.missive.data.internal.cell;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Column;

/**
 * A reading tried on a column's distinct labels.
 *
 * @param values each label's value; NaN if it is missing or cannot be read
 * @param firstUnread the first row that cannot be read, or -1
 */
record Trial(Reading reading, double[] values, int labelsRead, int rowsRead, int rowsUnread, int firstUnread) {
    private static final int PROBES = 24; // labels tried before a whole column is

    /** Tries a reading, or returns null if it fails on a spread of the labels, which keeps a factor cheap. */
    static @Nullable Trial of(Reading reading, Column.Labels column, MissingCells missing) {
        List<String> labels = column.levels();
        boolean promising = false;
        for (int k = 0; k < labels.size() && !promising; k += 1 + labels.size() / PROBES) {
            promising = !Double.isNaN(reading.parser().applyAsDouble(labels.get(k)));
        }
        if (!promising) {
            return null;
        }
        double[] values = new double[labels.size()];
        boolean[] unread = new boolean[values.length];
        int labelsRead = 0;
        for (int k = 0; k < values.length; k++) {
            values[k] = reading.parser().applyAsDouble(labels.get(k));
            unread[k] = Double.isNaN(values[k]) && !missing.amongValues(labels.get(k));
            labelsRead += Double.isNaN(values[k]) ? 0 : 1;
        }
        int rowsRead = 0;
        int rowsUnread = 0;
        int first = -1;
        for (int row = 0; row < column.size(); row++) {
            int code = column.codes()[row];
            if (code != Column.Labels.MISSING) {
                first = first < 0 && unread[code] ? row : first;
                rowsUnread += unread[code] ? 1 : 0;
                rowsRead += Double.isNaN(values[code]) ? 0 : 1;
            }
        }
        return new Trial(reading, values, labelsRead, rowsRead, rowsUnread, first);
    }

    boolean isComplete() {
        return rowsUnread == 0;
    }

    /** The first label that another trial reads differently, or -1. */
    int disagreement(Trial other) {
        return Arrays.mismatch(values, other.values);
    }

    double[] rowValues(Column.Labels column) {
        double[] rows = new double[column.size()];
        Arrays.setAll(rows, row -> column.isMissing(row) ? Double.NaN : values[column.codes()[row]]);
        return rows;
    }
}
