package org.missive.models.internal.term;

import java.util.Arrays;
import org.missive.core.internal.linalg.Vectors;

/** Arithmetic on columns: arrays with a number for each row, or with one number that all rows share. None is changed in place. */
public final class Columns {
    private Columns() {}

    public static double[] of(double shared) {
        return new double[] {shared};
    }

    public static double at(double[] column, int row) {
        return column[column.length == 1 ? 0 : row];
    }

    public static int at(int[] column, int row) {
        return column[column.length == 1 ? 0 : row];
    }

    /** Whether all rows share a given number. */
    public static boolean is(double[] column, double shared) {
        return column.length == 1 && column[0] == shared;
    }

    public static double[] plus(double[] a, double[] b) {
        if (is(a, 0) || is(b, 0)) {
            return is(a, 0) ? b : a;
        }
        double[] sum = new double[Math.max(a.length, b.length)];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = at(a, i) + at(b, i);
        }
        return sum;
    }

    /** The product, in which zero times infinity is zero. */
    public static double[] times(double[] a, double[] b) {
        if (is(a, 1) || is(b, 1)) {
            return is(a, 1) ? b : a;
        }
        double[] product = new double[Math.max(a.length, b.length)];
        for (int i = 0; i < product.length; i++) {
            double value = at(a, i) * at(b, i);
            product[i] = Double.isNaN(value) && (at(a, i) == 0 || at(b, i) == 0) ? 0 : value;
        }
        return product;
    }

    public static double[] times(double scale, double[] column) {
        return times(of(scale), column);
    }

    public static double total(double[] column, int rows) {
        return column.length == 1 ? rows * column[0] : Vectors.sum(column);
    }

    public static double[] gather(double[] source, int[] places) {
        double[] gathered = new double[places.length];
        for (int i = 0; i < places.length; i++) {
            gathered[i] = source[places[i]];
        }
        return gathered;
    }

    /** Adds each row's weight to its place. */
    public static void scatter(double[] target, int[] places, double[] weights, int rows) {
        if (places.length == 1) {
            target[places[0]] += total(weights, rows);
            return;
        }
        for (int i = 0; i < rows; i++) {
            target[places[i]] += at(weights, i);
        }
    }

    /** A growing column, which stays one number for as long as its rows agree. */
    public static final class Builder {
        private double[] values = new double[1];
        private int size;

        public void add(double value) {
            if (size == 0 || (values.length == 1 && Double.compare(value, values[0]) == 0)) {
                values[0] = value;
                size++;
                return;
            }
            if (size >= values.length) {
                boolean shared = values.length == 1;
                values = Arrays.copyOf(values, size + (size >> 1) + 2);
                if (shared) {
                    Arrays.fill(values, 1, size, values[0]);
                }
            }
            values[size++] = value;
        }

        public double[] build() {
            return values.length == 1 ? values : Arrays.copyOf(values, size);
        }
    }
}
