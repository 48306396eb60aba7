package org.missive.core.internal.rows;

/** A strip whose entries are held in arrays, for rows that are visited very many times. */
public record StoredStrip(int width, boolean stationary, int[] columns, double[] values) implements Strip {

    /** The given rows of another strip, in the given order. */
    public static StoredStrip of(Strip strip, int[] rows) {
        int width = strip.width();
        int[] columns = new int[rows.length];
        double[] values = new double[width * rows.length];
        int[] column = new int[1];
        double[] own = new double[width];
        for (int r = 0; r < rows.length; r++) {
            strip.fill(rows[r], 1, column, own);
            columns[r] = column[0];
            System.arraycopy(own, 0, values, width * r, width);
        }
        return new StoredStrip(width, strip.stationary(), columns, values);
    }

    /** The given rows of a design, in increasing order, on the design's own pattern. */
    public static Design select(Design design, int[] rows) {
        return new Design(
                rows.length,
                design.strips().stream().map(strip -> of(strip, rows)).toList(),
                design.pattern());
    }

    @Override
    public void fill(int firstRow, int count, int[] targetColumns, double[] targetValues) {
        System.arraycopy(columns, firstRow, targetColumns, 0, count);
        System.arraycopy(values, width * firstRow, targetValues, 0, width * count);
    }
}
