package org.missive.models.internal.latent;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Words;

/** Rows of numbers with each column's mean taken off and a scale divided out, so that one set of priors suits any units. */
public record Scaled(double[] values, double[] centres, double[] scales) {
    /** Scales each column by its own spread or, where columns are to be compared, all by one. */
    public static Scaled of(double[] raw, List<String> names, boolean each) {
        int columns = names.size();
        double[] centres = new double[columns];
        double[] scales = new double[columns];
        for (int j = 0; j < columns; j++) {
            int column = j;
            double[] known = IntStream.range(0, raw.length / columns)
                    .mapToDouble(row -> raw[row * columns + column])
                    .filter(Double::isFinite)
                    .toArray();
            if (known.length < 2 || (each && Arrays.stream(known).allMatch(value -> value == known[0]))) {
                throw new BadInputException(
                        "column " + Words.quoted(names.get(j)), "it has fewer than two different values; leave it out");
            }
            centres[j] = Vectors.sum(known) / known.length;
            scales[j] = Math.sqrt(Arrays.stream(known)
                            .map(value -> (value - centres[column]) * (value - centres[column]))
                            .sum()
                    / known.length);
        }
        if (!each) {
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
    public Scaled thinned(int most, Randomness random) {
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

    /** The gain below which sweeping ends. */
    public double tolerance() {
        return 1e-3 + 1e-7 * values.length;
    }
}
