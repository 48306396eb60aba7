package org.missive.models.internal.series;

import java.util.Arrays;
import org.hipparchus.util.KthSelector;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;

/**
 * The size of a series, from which the default priors come.
 *
 * @param centre what is subtracted from every value
 * @param step the standard deviation of a typical change, from the median of those that are not zero
 * @param spread the standard deviation of where the series may start
 */
public record Scale(double centre, double step, double spread) {
    /** The largest value that a series may hold. */
    public static final double LARGEST = 1e100;

    private static final double MEDIAN_OF_ABSOLUTE_NORMAL = 0.6745;

    public static BadInputException beyondRange(NotPositiveDefiniteException cause) {
        return new BadInputException(
                "the series",
                "its variances differ by more than floating point can hold; check its largest values, and "
                        + "any priors or known values",
                cause);
    }

    /** The scale of a series that wanders from its first value. */
    public static Scale ofWalk(double[] series) {
        double[] seen = seen(series);
        double[] changes = new double[seen.length];
        int count = 0;
        for (int t = 1; t < seen.length; t++) {
            changes[count] = Math.abs(seen[t] - seen[t - 1]);
            count += changes[count] > 0 ? 1 : 0;
        }
        double guess = seen[0] == 0 ? 1 : 0.01 * Math.abs(seen[0]);
        double step = Math.max(
                1 / LARGEST,
                count == 0
                        ? guess
                        : new KthSelector().select(Arrays.copyOf(changes, count), null, count / 2)
                                / MEDIAN_OF_ABSOLUTE_NORMAL);
        return new Scale(seen[0], step, 10 * step);
    }

    /** The scale of a series that returns to its mean. */
    public static Scale ofStationary(double[] series) {
        double[] seen = seen(series);
        double step = ofWalk(seen).step();
        double mean = Vectors.sum(seen) / seen.length;
        double variance = Arrays.stream(seen)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / seen.length;
        return new Scale(mean, step, Math.sqrt(variance + step * step));
    }

    /** The scale of binary observations, which is the probit's. */
    public static Scale ofLabels(double[] series) {
        seen(series);
        return new Scale(0, 1, 1);
    }

    private static double[] seen(double[] series) {
        double[] seen = new double[series.length];
        int count = 0;
        for (double value : series) {
            seen[count] = value;
            count += Double.isNaN(value) ? 0 : 1;
        }
        if (count == 0) {
            throw new BadInputException("the series", "it has no observed value; give at least one");
        }
        return count == seen.length ? seen : Arrays.copyOf(seen, count);
    }
}
