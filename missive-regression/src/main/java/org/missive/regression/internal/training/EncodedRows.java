package org.missive.regression.internal.training;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.util.Indices;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.Layout;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.variable.Levels;

/**
 * A table's usable rows, encoded for a frozen model and sorted by eliminated block.
 *
 * @param usable the rows in the table's own order
 * @param frame the same rows, sorted
 * @param order where each row stood among the usable ones; null if none has moved
 * @param groups for each grouping, each row's group
 * @param responses the rows of each response that has any
 */
public record EncodedRows(
        RegressionModel model,
        UsableRows.Selection usable,
        Frame frame,
        int @Nullable [] order,
        List<int[]> groups,
        List<ResponseRows> responses) {
    /** Encodes rows whose order, and whose groups in that order, are known. */
    public static EncodedRows of(
            RegressionModel model,
            UsableRows.Selection usable,
            int @Nullable [] order,
            List<int[]> groups,
            Workers workers) {
        Set<String> columns = new LinkedHashSet<>(model.schema().names());
        model.responses().forEach(response -> columns.addAll(response.dataColumns()));
        columns.removeIf(name -> !usable.rows().has(name));
        Frame frame = order == null ? usable.rows() : usable.rows().select(columns, order, workers);
        List<ResponseRows> responses = new ArrayList<>();
        for (Response response : model.responses()) {
            int[] places = model.responses().size() == 1 ? null : response.rowsIn(frame);
            if (places == null || places.length == frame.rows()) {
                responses.add(ResponseRows.of(response, frame, null, groups));
            } else if (places.length > 0) {
                responses.add(ResponseRows.of(
                        response, frame.select(columns, places, workers), places, Indices.pick(groups, places)));
            }
        }
        return new EncodedRows(model, usable, frame, order, groups, responses);
    }

    /** Encodes some rows, all of whose groups the model must know. */
    public static EncodedRows of(RegressionModel model, UsableRows.Selection usable, Workers workers) {
        List<int[]> groups = model.terms().groupings().stream()
                .map(grouping -> codes(grouping, usable.rows()))
                .toList();
        List<Integer> eliminated = model.terms().eliminated();
        if (eliminated.isEmpty()) {
            return of(model, usable, null, groups, workers);
        }
        // Groups were numbered in the order of the training rows, so sorting by number restores that order.
        int[] order = Indices.sortedBy(groups.get(eliminated.get(0)));
        return of(model, usable, order, Indices.pick(groups, order), workers);
    }

    /** The rows of a table that a frozen model can use, with its columns read as the model's were. */
    public static UsableRows.Selection usable(RegressionModel model, Frame data, Workers workers) {
        Set<String> columns = model.schema().names();
        return UsableRows.of(model).select(model.schema().conform(data, columns), columns, workers);
    }

    private static int[] codes(Grouping grouping, Frame rows) {
        int[] codes = grouping.levels().codes(grouping.labels(rows));
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] == Levels.UNKNOWN) {
                throw new BadInputException(
                        rows.place(row),
                        "the model has never seen this " + grouping.label() + "; give the data that it was fitted to");
            }
        }
        return codes;
    }

    public int count() {
        return frame.rows();
    }

    /** The rows of one response, if it has any. */
    public Optional<ResponseRows> of(Response response) {
        return responses.stream().filter(rows -> rows.response() == response).findFirst();
    }

    /** Where a row stands among the usable rows, in the table's order. */
    public int position(int row) {
        return order == null ? row : order[row];
    }

    /** Where a row stands in the table. */
    public int origin(int row) {
        return usable.origin(position(row));
    }

    /** How many rows lie outside the range of a smooth. */
    public int beyond() {
        BitSet beyond = new BitSet();
        for (ResponseRows rows : responses) {
            rows.response().predictors().stream()
                    .flatMap(predictor -> predictor.terms().smooths().stream())
                    .forEach(smooth -> IntStream.range(0, rows.count())
                            .filter(smooth.outside(rows.frame()))
                            .forEach(row -> beyond.set(rows.place(row))));
        }
        return beyond.cardinality();
    }

    /** The columns that share a row with each of the innermost eliminated blocks. */
    public BlockTies ties() {
        List<Integer> eliminated = model.terms().eliminated();
        BlockTies.Builder ties = new BlockTies.Builder();
        int[] blocks = eliminated.isEmpty() ? new int[0] : groups.get(eliminated.get(0));
        int[] next = new int[responses.size()];
        int rootStart = model.layout().rootStart();
        List<List<Strip>> strips = responses.stream()
                .map(rows -> rows.strips().get(0).firstColumn() < rootStart ? rows.strips() : List.<Strip>of())
                .toList();
        for (int row = 0; row < blocks.length; row++) {
            for (int k = 0; k < next.length; k++) {
                if (next[k] < responses.get(k).count() && responses.get(k).place(next[k]) == row) {
                    ties.add(blocks[row], strips.get(k), next[k]++);
                }
            }
        }
        return ties.build();
    }

    /** The pattern of CᵀC for all the responses together. */
    public BlockPattern pattern(Nesting.Kind kind) {
        Layout layout = model.layout();
        int rootSize = layout.transform().localSize();
        Cholesky.prepare(rootSize);
        return responses.size() == 1
                ? new Design(count(), responses.get(0).strips(), layout.blockStarts(), rootSize).pattern()
                : ties().pattern(layout, kind);
    }
}
