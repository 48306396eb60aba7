package org.missive.models.internal.latent;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Moves numbers between one flat array and rows of their own. */
public final class Runs {
    private Runs() {}

    /** Cuts an array into equal runs. */
    public static double[][] split(double[] flat, int runs) {
        int length = flat.length / runs;
        return IntStream.range(0, runs)
                .mapToObj(run -> Arrays.copyOfRange(flat, run * length, (run + 1) * length))
                .toArray(double[][]::new);
    }

    public static double[][] copy(double[][] rows) {
        return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    }

    /** The place of the first largest value. */
    public static int largest(double[] values) {
        int best = 0;
        for (int k = 1; k < values.length; k++) {
            best = values[k] > values[best] ? k : best;
        }
        return best;
    }

    public static double[][] transposed(double[][] rows) {
        return IntStream.range(0, rows[0].length)
                .mapToObj(j -> Arrays.stream(rows).mapToDouble(row -> row[j]).toArray())
                .toArray(double[][]::new);
    }

    /** Joins rows of one length end to end. */
    public static double[] flat(double[][] rows) {
        int width = rows.length == 0 ? 0 : rows[0].length;
        double[] flat = new double[Math.multiplyExact(rows.length, width)];
        for (int row = 0; row < rows.length; row++) {
            System.arraycopy(rows[row], 0, flat, row * width, width);
        }
        return flat;
    }
}
