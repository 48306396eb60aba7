package org.missive.regression.internal.training;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Indices;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.ResponseColumns;

/**
 * The rule for which rows of a table a model uses: those that have some weight, and every value that at least one of its
 * responses needs.
 *
 * @param required the columns that each response needs
 */
public record UsableRows(
        List<List<String>> required, @Nullable String weights) implements Serializable {
    /**
     * The rows that a table has of those.
     *
     * @param kept where each stands in the table; null if they are all its rows
     * @param incomplete how many were dropped for a missing value
     * @param weightless how many more were dropped for a weight of zero
     */
    public record Selection(Frame rows, int @Nullable [] kept, int incomplete, int weightless) {
        /** Where a row stands in the table. */
        public int origin(int row) {
            return kept == null ? row : kept[row];
        }
    }

    /** The rule of a model that is frozen already. */
    public static UsableRows of(RegressionModel model) {
        return new UsableRows(
                model.principalResponses().stream()
                        .map(response -> List.copyOf(response.requiredColumns()))
                        .toList(),
                model.weights());
    }

    /** Keeps the given columns of a table's usable rows. */
    public Selection select(Frame data, Set<String> columns, Workers workers) {
        columns.forEach(name -> data.column(name, "the model"));
        int[] complete = complete(data);
        Frame present = complete == null ? data : data.select(columns, complete, workers);
        double[] given = weights == null ? new double[0] : ResponseColumns.readWeights(weights, present);
        int[] weighted =
                IntStream.range(0, given.length).filter(row -> given[row] > 0).toArray();
        int incomplete = data.rows() - present.rows();
        return weighted.length == given.length
                ? new Selection(present, complete, incomplete, 0)
                : new Selection(
                        present.select(columns, weighted, workers),
                        complete == null ? weighted : Indices.pick(complete, weighted),
                        incomplete,
                        given.length - weighted.length);
    }

    private int @Nullable [] complete(Frame data) {
        BitSet used = new BitSet();
        for (List<String> columns : required) {
            int[] rows = data.completeRows(columns);
            if (rows == null || required.size() == 1) {
                return rows;
            }
            Arrays.stream(rows).forEach(used::set);
        }
        return used.cardinality() == data.rows() ? null : used.stream().toArray();
    }

    /** Selects the rows to fit, of which there must be two, and says what was dropped. */
    public Selection forFitting(Frame data, Set<String> columns, Workers workers, Consumer<String> notes) {
        Selection usable = select(data, columns, workers);
        String gaps = "";
        if (usable.incomplete() > 0) {
            gaps = Words.list(required.stream()
                    .flatMap(List::stream)
                    .distinct()
                    .filter(name -> data.column(name, name).anyMissing())
                    .toList());
            notes.accept("dropped " + Words.count(usable.incomplete(), "row") + " with a missing value in " + gaps);
        }
        if (usable.weightless() > 0) {
            notes.accept("dropped " + Words.count(usable.weightless(), "row") + " with a weight of zero");
        }
        requireTwo(
                data.source(),
                usable.rows().rows(),
                gaps.isEmpty() ? "add rows" : "values are missing in " + gaps + ", so fill or leave them out");
        return usable;
    }

    public static void requireTwo(String place, long rows, String remedy) {
        if (rows < 2) {
            throw new BadInputException(
                    place, "it has " + Words.count(rows, "usable row") + " and a fit needs 2 or more; " + remedy);
        }
    }
}
