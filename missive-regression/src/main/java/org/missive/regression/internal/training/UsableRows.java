package org.missive.regression.internal.training;

import java.util.Collection;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.Response;

/**
 * The rows of a table that have every value and some weight.
 *
 * @param incomplete how many were dropped for a missing value
 * @param weightless how many more were dropped for a weight of zero
 */
public record UsableRows(Frame rows, int incomplete, int weightless) {
    /** Keeps the given columns, which must include that of the weights, of the rows that have all the required ones. */
    public static UsableRows of(
            Frame data,
            Set<String> columns,
            Collection<String> required,
            @Nullable String weightColumn,
            Workers workers) {
        columns.forEach(name -> data.column(name, "the model"));
        int[] complete = data.completeRows(required);
        Frame present = complete == null ? data : data.select(columns, complete, workers);
        Frame rows = present;
        if (weightColumn != null) {
            double[] weights = Response.readWeights(weightColumn, present);
            int[] weighted = IntStream.range(0, weights.length)
                    .filter(row -> weights[row] > 0)
                    .toArray();
            rows = weighted.length == weights.length ? present : present.select(columns, weighted, workers);
        }
        return new UsableRows(rows, data.rows() - present.rows(), present.rows() - rows.rows());
    }
}
