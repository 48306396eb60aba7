package org.missive.models.dynamics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;

/**
 * The size of a series, from which the default priors come.
 *
 * @param centre what is subtracted from every value: the mean for an autoregression, else the first value
 * @param step the standard deviation of a typical change, from the median of those that are not zero
 * @param spread the standard deviation of where the series may start
 */
record Scale(double centre, double step, double spread) {
    static final double LARGEST = 1e100;
    private static final double MEDIAN_OF_ABSOLUTE_NORMAL = 0.6745;

    static BadInputException beyondRange(NotPositiveDefiniteException cause) {
        return new BadInputException(
                "the series",
                "its variances differ by more than floating point can hold; check its largest values, and "
                        + "any priors or known values",
                cause);
    }

    static Scale of(double[] series, Tracker tracker) {
        double[] seen =
                Arrays.stream(series).filter(value -> !Double.isNaN(value)).toArray();
        if (seen.length == 0) {
            throw new BadInputException("the series", "it has no observed value; give at least one");
        }
        if (tracker.binary) {
            return new Scale(0, 1, 1);
        }
        double[] changes = IntStream.range(1, seen.length)
                .mapToDouble(t -> Math.abs(seen[t] - seen[t - 1]))
                .filter(change -> change > 0)
                .sorted()
                .toArray();
        double guess = seen[0] == 0 ? 1 : 0.01 * Math.abs(seen[0]);
        double step = Math.max(
                1 / LARGEST, changes.length == 0 ? guess : changes[changes.length / 2] / MEDIAN_OF_ABSOLUTE_NORMAL);
        if (tracker.order == 0) {
            return new Scale(seen[0], step, 10 * step);
        }
        double mean = Vectors.sum(seen) / seen.length;
        double variance = Arrays.stream(seen)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / seen.length;
        return new Scale(mean, step, Math.sqrt(variance + step * step));
    }
}
