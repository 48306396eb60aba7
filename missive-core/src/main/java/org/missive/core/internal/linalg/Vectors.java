package org.missive.core.internal.linalg;

import java.util.Arrays;

/** Arithmetic on whole arrays. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Adds {@code scale} times the source to the target. */
    public static void addScaled(double[] target, double scale, double[] source) {
        for (int i = 0; i < target.length; i++) {
            target[i] += scale * source[i];
        }
    }

    /** Returns base + scale × direction. */
    public static double[] along(double[] base, double scale, double[] direction) {
        double[] moved = base.clone();
        addScaled(moved, scale, direction);
        return moved;
    }

    public static double[] scaled(double scale, double[] values) {
        double[] result = new double[values.length];
        addScaled(result, scale, values);
        return result;
    }

    /** Returns the point a given share of the way from one vector to another. */
    public static double[] between(double[] from, double[] to, double share) {
        double[] result = scaled(1 - share, from);
        addScaled(result, share, to);
        return result;
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    public static double maxAbs(double[] values) {
        double largest = 0;
        for (double value : values) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    public static double[] filled(int length, double value) {
        double[] result = new double[length];
        Arrays.fill(result, value);
        return result;
    }
}
