package org.missive.core.internal.math;

import java.util.Arrays;
import org.hipparchus.random.SobolSequenceGenerator;

/** Points that cover a standard normal distribution more evenly than random ones do. */
public final class QuasiNormal {
    private QuasiNormal() {}

    /**
     * Sobol points with a random digital shift. Along any one axis they are exactly the midpoint quantiles.
     *
     * @param count a power of two
     */
    public static double[][] points(int count, int dimension, Randomness random) {
        double[][] points = new double[count][dimension];
        if (dimension == 0) {
            return points;
        }
        double[] quantiles = new double[count];
        for (int i = 0; 2 * i + 1 < count; i++) {
            quantiles[i] = Normal.quantile((i + 0.5) / count);
            quantiles[count - 1 - i] = -quantiles[i];
        }
        int[] shifts = new int[dimension];
        Arrays.setAll(shifts, j -> (int) (count * random.uniform()));
        SobolSequenceGenerator sobol = new SobolSequenceGenerator(dimension);
        for (double[] point : points) {
            double[] uniform = sobol.nextVector();
            for (int j = 0; j < dimension; j++) {
                point[j] = quantiles[(int) (count * uniform[j]) ^ shifts[j]];
            }
        }
        return points;
    }
}
