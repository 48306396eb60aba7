package org.missive.regression.internal.variable;

import java.io.Serializable;
import org.missive.core.internal.linalg.Vectors;

/** The mean and the standard deviation, with divisor n − 1, of some values. */
public record Moments(double mean, double sd) implements Serializable {
    private static final double ROUNDING = 1e-14; // the relative spread that rounding gives a constant

    /** The moments of some columns over so many rows. */
    record Pooled(long rows, Moments[] columns) implements Serializable {
        /** Those of both sets of rows, by the update of Chan, Golub and LeVeque. */
        Pooled plus(Pooled other) {
            long all = rows + other.rows;
            double share = (double) other.rows / all;
            Moments[] both = new Moments[columns.length];
            for (int k = 0; k < both.length; k++) {
                Moments own = columns[k];
                Moments theirs = other.columns[k];
                double gap = theirs.mean - own.mean;
                double squares = (rows - 1) * own.sd * own.sd
                        + (other.rows - 1) * theirs.sd * theirs.sd
                        + rows * share * gap * gap;
                both[k] = new Moments(own.mean + share * gap, Math.sqrt(squares / (all - 1)));
            }
            return new Pooled(all, both);
        }
    }

    public static Moments of(double[] values) {
        double mean = Vectors.sum(values) / values.length;
        double gaps = 0;
        double squares = 0;
        for (double value : values) {
            gaps += value - mean;
            squares += (value - mean) * (value - mean);
        }
        double variance = (squares - gaps * gaps / values.length) / Math.max(values.length - 1, 1);
        return new Moments(mean + gaps / values.length, Math.sqrt(Math.max(variance, 0)));
    }

    /** Whether the values differ by no more than rounding. */
    public boolean constant() {
        return sd <= ROUNDING * Math.abs(mean);
    }

    /** What to divide by to remove the units: the standard deviation or, for a constant, its size. */
    public double scale() {
        return !constant() ? sd : mean == 0 ? 1 : Math.abs(mean);
    }

    /** Returns (value − centre)/scale for each value. */
    public static double[] standardize(double[] values, double centre, double scale) {
        double[] result = new double[values.length];
        for (int i = 0; i < result.length; i++) {
            result[i] = (values[i] - centre) / scale;
        }
        return result;
    }
}
