package org.missive.models.internal.latent;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Words;

/** Rows of numbers with each column's mean taken off and a scale divided out, so that one set of priors suits any units. */
public record Scaled(double[] values, double[] centres, double[] scales) {
    /** Whether each column gets a scale of its own. */
    public enum Scaling {
        BY_COLUMN,
        COMMON
    }

    /** Scales each column by its own spread or, where columns are to be compared, all by one. */
    public static Scaled of(double[] raw, List<String> names, Scaling scaling) {
        int columns = names.size();
        double[] centres = new double[columns];
        double[] scales = new double[columns];
        for (int j = 0; j < columns; j++) {
            DoubleSummaryStatistics known = new DoubleSummaryStatistics();
            for (int at = j; at < raw.length; at += columns) {
                if (!Double.isNaN(raw[at])) {
                    known.accept(raw[at]);
                }
            }
            if (known.getCount() < 2 || (scaling == Scaling.BY_COLUMN && known.getMin() == known.getMax())) {
                throw new BadInputException(
                        "column " + Words.quoted(names.get(j)), "it has fewer than two different values; leave it out");
            }
            centres[j] = known.getAverage();
            double squares = 0;
            for (int at = j; at < raw.length; at += columns) {
                squares += Double.isNaN(raw[at]) ? 0 : (raw[at] - centres[j]) * (raw[at] - centres[j]);
            }
            scales[j] = Math.sqrt(squares / known.getCount());
        }
        if (scaling == Scaling.COMMON) {
            Arrays.fill(scales, Math.sqrt(Vectors.dot(scales, scales) / columns));
        }
        if (!Arrays.stream(scales).allMatch(scale -> scale > 1e-150 && scale < 1e150)) {
            throw new BadInputException(
                    "the data",
                    "the rows are all the same, or their spread is beyond the range of numbers; rescale them");
        }
        double[] values = new double[raw.length];
        Arrays.setAll(values, at -> (raw[at] - centres[at % columns]) / scales[at % columns]);
        return new Scaled(values, centres, scales);
    }

    public int columns() {
        return centres.length;
    }

    public int rows() {
        return values.length / columns();
    }

    public double[] row(int row) {
        return Arrays.copyOfRange(values, row * columns(), (row + 1) * columns());
    }

    /** A row with each missing cell at its column's mean, for first guesses. */
    public double[] filled(int row) {
        return Arrays.stream(row(row))
                .map(value -> Double.isNaN(value) ? 0 : value)
                .toArray();
    }

    /** At most so many rows, one at random from each of equal runs. */
    Scaled thinned(int most, Randomness random) {
        double run = (double) rows() / most;
        return run <= 1
                ? this
                : new Scaled(
                        IntStream.range(0, most)
                                .mapToObj(at -> row((int) ((at + random.uniform()) * run)))
                                .flatMapToDouble(Arrays::stream)
                                .toArray(),
                        centres,
                        scales);
    }

    /** What to add to a log density of the scaled cells to make it one of the cells as given. */
    public double logJacobian() {
        double[] logs = Arrays.stream(scales).map(Math::log).toArray();
        return -IntStream.range(0, values.length)
                .filter(at -> !Double.isNaN(values[at]))
                .mapToDouble(at -> logs[at % logs.length])
                .sum();
    }

    /** The gain below which sweeping over some cells ends, unless the user sets another. */
    public static double tolerance(double[] cells) {
        return 1e-3 + 1e-7 * cells.length;
    }
}
