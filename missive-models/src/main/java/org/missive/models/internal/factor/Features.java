package org.missive.models.internal.factor;

import java.util.Arrays;
import org.missive.core.internal.linalg.Vectors;

/**
 * What a Gaussian's log density is linear in, for a block of rows: 1, the centred row, and the lower triangle of its
 * products. Each feature is one array over the block, so that the loops over rows are long.
 */
final class Features {
    private static final int MOST_NUMBERS = 1 << 15; // so that a tile stays in the processor's cache

    private final double[][] values;
    private final double[] data;
    private final double[] centre;

    Features(double[] data, double[] centre) {
        this.data = data;
        this.centre = centre;
        int count = count(centre.length);
        this.values = new double[count][4 * Math.max(8, Math.min(64, MOST_NUMBERS / 4 / count))];
    }

    /** The number of features of a row with so many cells. */
    static int count(int order) {
        return 1 + order + order * (order + 1) / 2;
    }

    /** The place of the product of two cells. */
    static int product(int order, int one, int other) {
        int later = Math.max(one, other);
        return 1 + order + later * (later + 1) / 2 + Math.min(one, other);
    }

    /** The rows in a block. */
    int capacity() {
        return values[0].length;
    }

    /** Reads some rows. One that misses a cell has zeros, as has the rest of the block. */
    void load(int first, int rows) {
        int order = centre.length;
        for (int row = 0; row < capacity(); row++) {
            boolean whole = row < rows;
            for (int i = 0; whole && i < order; i++) {
                values[1 + i][row] = data[(first + row) * order + i] - centre[i];
                whole = !Double.isNaN(values[1 + i][row]);
            }
            values[0][row] = whole ? 1 : 0;
            for (int i = 0; !whole && i < order; i++) {
                values[1 + i][row] = 0;
            }
        }
        for (int i = 0, at = 1 + order; i < order; i++) {
            for (int j = 0; j <= i; j++) {
                multiply(values[1 + i], values[1 + j], values[at++]);
            }
        }
    }

    private static void multiply(double[] one, double[] other, double[] into) {
        for (int row = 0; row < into.length; row++) {
            into[row] = one[row] * other[row];
        }
    }

    /** Writes each row's linear function of its features. */
    void combine(double[] coefficients, double[] into) {
        Arrays.fill(into, 0);
        for (int feature = 0; feature < values.length; feature++) {
            Vectors.addScaled(into, coefficients[feature], values[feature]);
        }
    }

    /** Adds each feature's weighted sum over the rows to a run of sums. */
    void addSums(double[] weights, double[] sums, int from) {
        for (int feature = 0; feature < values.length; feature++) {
            sums[from + feature] += dot(weights, values[feature]);
        }
    }

    /** Four running sums, since one would wait for each addition in turn. */
    private static double dot(double[] a, double[] b) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int row = 0; row < a.length; row += 4) {
            first += a[row] * b[row];
            second += a[row + 1] * b[row + 1];
            third += a[row + 2] * b[row + 2];
            fourth += a[row + 3] * b[row + 3];
        }
        return (first + second) + (third + fourth);
    }
}
