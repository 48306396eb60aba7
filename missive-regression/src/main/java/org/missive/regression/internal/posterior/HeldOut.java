package org.missive.regression.internal.posterior;

import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.variable.Moments;

/**
 * Leave-one-out log scores. Row i of the usable rows, in the data's own order, is added to sum i modulo their number,
 * so a small fit keeps each row's score and a large one's file stays small.
 *
 * @param fingerprint a digest of the responses, by which fits to other rows are told apart
 */
public record HeldOut(double[] sums, long fingerprint) {
    public static final int MOST_SUMS = 4096; // enough for a standard error, and 32 kB in the file

    public double total() {
        return Vectors.sum(sums);
    }

    /** The standard error of the total. */
    public double error() {
        return error(sums);
    }

    /** The standard error of this total less that of another fit to the same rows. */
    public double errorOfDifference(HeldOut other) {
        return error(Vectors.along(sums, -1, other.sums));
    }

    private static double error(double[] parts) {
        return Math.sqrt(parts.length) * Moments.of(parts).sd();
    }
}
