package org.missive.regression.internal.missing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.likelihood.IncompleteRows;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.inference.Estimate;
import org.missive.regression.internal.posterior.MissingValue;
import org.missive.regression.internal.training.EncodedRows;

/** Sums up what a fit says of each missing value. */
final class MissingValues {
    private static final int BINS = 48; // as many as the first grid has points

    /** The most components to average over; they differ little. */
    private static final int MOST_COMPONENTS = 16;

    private MissingValues() {}

    /** The values column by column, in the order of the data's rows. */
    static List<MissingValue> of(Candidates candidates, IncompleteRows fragment, EncodedRows rows, Estimate estimate) {
        int[] starts = candidates.starts();
        double[] probabilities = new double[starts[starts.length - 1]];
        int count = estimate.states().size();
        int stride = (count + MOST_COMPONENTS - 1) / MOST_COMPONENTS;
        for (int first = 0; first < count; first += stride) {
            double weight = Vectors.sum(Arrays.copyOfRange(estimate.weights(), first, Math.min(count, first + stride)));
            Vectors.addScaled(
                    probabilities,
                    weight,
                    fragment.probabilities(estimate.states().get(first)));
        }
        List<MissingValue> all = new ArrayList<>();
        for (int c = 0; c < candidates.missing().columns().size(); c++) {
            MissingPredictors.Gappy column = candidates.missing().columns().get(c);
            double[] values = candidates.values(c);
            IntStream.range(0, column.values().length)
                    .filter(row -> Double.isNaN(column.values()[row]))
                    .mapToObj(row -> histogram(
                            column,
                            rows.origin(row),
                            Arrays.copyOfRange(values, starts[row], starts[row + 1]),
                            Arrays.copyOfRange(probabilities, starts[row], starts[row + 1])))
                    .sorted(Comparator.comparingInt(MissingValue::row))
                    .forEach(all::add);
        }
        return all;
    }

    /** A grid keeps its points. Scattered points are shared between their two nearest places on one. */
    private static MissingValue histogram(
            MissingPredictors.Gappy column, int row, double[] values, double[] probabilities) {
        double lower = Arrays.stream(values).min().orElseThrow();
        double upper = Arrays.stream(values).max().orElseThrow();
        boolean grid = lower == values[0] && upper == values[values.length - 1];
        double[] masses = new double[column.isBinary() ? 2 : grid ? values.length : BINS];
        double step = (upper - lower) / (masses.length - 1);
        for (int j = 0; j < values.length; j++) {
            double place = (values[j] - lower) / step;
            int below = Math.min((int) place, masses.length - 2);
            double share = Math.max(0, Math.min(place - below, 1));
            masses[below] += (1 - share) * probabilities[j];
            masses[below + 1] += share * probabilities[j];
        }
        return new MissingValue(column.name(), row + 1, lower, step, masses);
    }
}
