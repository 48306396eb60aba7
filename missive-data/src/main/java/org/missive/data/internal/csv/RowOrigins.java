package org.missive.data.internal.csv;

import java.util.Arrays;

/** Which line each row came from, kept only for the rows that do not follow the one before. */
final class RowOrigins {
    private int[] rows = new int[8];
    private int[] lines = new int[8];
    private int size;

    /** Notes the line of a row. Rows come in order. */
    void add(int row, int line) {
        if (size > 0 && line - lines[size - 1] == row - rows[size - 1]) {
            return;
        }
        if (size == rows.length) {
            rows = Arrays.copyOf(rows, 2 * size);
            lines = Arrays.copyOf(lines, 2 * size);
        }
        rows[size] = row;
        lines[size++] = line;
    }

    /** Adds another's rows, which come after these. */
    void addAll(RowOrigins later, int firstRow, int firstLine) {
        for (int k = 0; k < later.size; k++) {
            add(firstRow + later.rows[k], firstLine + later.lines[k]);
        }
    }

    int line(int row) {
        int found = Arrays.binarySearch(rows, 0, size, row);
        int k = found >= 0 ? found : -found - 2;
        return lines[k] + row - rows[k];
    }
}
