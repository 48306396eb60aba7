package org.missive.core.internal.linalg;

/** A symmetric matrix on a pattern. Only entries on or above the diagonal count, in the panels and in the root. */
public record BlockMatrix(BlockPattern pattern, double[] panels, double[] root) {
    public BlockMatrix {
        if (panels.length != pattern.panelEntries() || root.length != pattern.rootSize() * pattern.rootSize()) {
            throw new IllegalArgumentException("the entries do not fit the pattern");
        }
    }

    public static BlockMatrix zero(BlockPattern pattern) {
        return new BlockMatrix(
                pattern, new double[pattern.panelEntries()], new double[pattern.rootSize() * pattern.rootSize()]);
    }

    /** The inverse of {@link #packedRoot()}. */
    public static BlockMatrix unpack(BlockPattern pattern, double[] panels, double[] packedRoot) {
        int n = pattern.rootSize();
        double[] root = new double[n * n];
        for (int i = 0, at = 0; i < n; at += n - i, i++) {
            System.arraycopy(packedRoot, at, root, i * n + i, n - i);
        }
        return new BlockMatrix(pattern, panels, root);
    }

    /** The root's upper triangle, row after row. */
    public double[] packedRoot() {
        int n = pattern.rootSize();
        double[] packed = new double[(int) ((long) n * (n + 1) / 2)];
        for (int i = 0, at = 0; i < n; at += n - i, i++) {
            System.arraycopy(root, i * n + i, packed, at, n - i);
        }
        return packed;
    }

    /** The entry at a row and a column no earlier than it. */
    public double get(int row, int column) {
        return row < pattern.rootStart() ? panels[pattern.entry(row, column)] : root[rootEntry(row, column)];
    }

    /** Adds to the entry at a row and a column no earlier than it. */
    public void add(int row, int column, double value) {
        if (row < pattern.rootStart()) {
            panels[pattern.entry(row, column)] += value;
        } else {
            root[rootEntry(row, column)] += value;
        }
    }

    private int rootEntry(int row, int column) {
        return (row - pattern.rootStart()) * pattern.rootSize() + column - pattern.rootStart();
    }

    public void addScaled(double scale, BlockMatrix other) {
        Vectors.addScaled(panels, scale, other.panels);
        Vectors.addScaled(root, scale, other.root);
    }

    /** Returns this matrix times a vector. */
    public double[] times(double[] vector) {
        double[] product = new double[vector.length];
        int[] columns = new int[pattern.widest()];
        for (int block = 0; block < pattern.blocks(); block++) {
            int width = pattern.panelColumns(block, columns);
            for (int i = 0, at = pattern.firstEntry(block); i < pattern.size(block); i++, at += width) {
                double own = vector[columns[i]];
                double sum = panels[at + i] * own;
                for (int k = i + 1; k < width; k++) {
                    sum += panels[at + k] * vector[columns[k]];
                    product[columns[k]] += panels[at + k] * own;
                }
                product[columns[i]] += sum;
            }
        }
        int n = pattern.rootSize();
        int start = pattern.rootStart();
        for (int i = 0; i < n; i++) {
            double own = vector[start + i];
            double sum = root[i * n + i] * own;
            for (int j = i + 1; j < n; j++) {
                sum += root[i * n + j] * vector[start + j];
                product[start + j] += root[i * n + j] * own;
            }
            product[start + i] += sum;
        }
        return product;
    }

    /** The trace of this matrix times another on the same pattern. */
    public double traceOfProduct(BlockMatrix other) {
        double sum = 0;
        for (int block = 0; block < pattern.blocks(); block++) {
            sum += upperProduct(
                    panels, other.panels, pattern.firstEntry(block), pattern.size(block), pattern.width(block));
        }
        return sum + upperProduct(root, other.root, 0, pattern.rootSize(), pattern.rootSize());
    }

    private static double upperProduct(double[] a, double[] b, int first, int rows, int width) {
        double sum = 0;
        for (int i = 0, at = first; i < rows; i++, at += width) {
            double beyond = 0;
            for (int k = at + i + 1; k < at + width; k++) {
                beyond += a[k] * b[k];
            }
            sum += a[at + i] * b[at + i] + 2 * beyond;
        }
        return sum;
    }
}
