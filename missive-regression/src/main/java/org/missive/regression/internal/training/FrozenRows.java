package org.missive.regression.internal.training;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.Layout;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Predictor;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.variable.Levels;

/** A table's usable rows as a design for a model that is frozen already. Every group must be one that it knows. */
public record FrozenRows(Design design, Responses responses) {
    public static FrozenRows of(Model model, Frame data, Workers workers) {
        Set<String> columns = new LinkedHashSet<>(model.response().columns());
        columns.addAll(model.predictorColumns(false));
        Frame present = UsableRows.of(
                        data, columns, model.required(columns), model.response().weights(), workers)
                .rows();
        Predictor predictor = model.predictor();
        int[] blocks = predictor.eliminated().isEmpty()
                ? new int[present.rows()]
                : codes(predictor.groupings().get(predictor.eliminated().get(0)), present);
        // Groups were numbered in the order of the training rows, so sorting by number restores that order.
        int[] order = sortedBy(blocks);
        if (order.length == 0) {
            throw new BadInputException(data.source(), "no row has all of the model's columns; give the fitted data");
        }
        Frame rows = present.select(columns, order, workers);
        List<int[]> codes = predictor.groupings().stream()
                .map(grouping -> codes(grouping, rows))
                .toList();
        Layout layout = model.layout();
        Design design = new Design(
                rows.rows(),
                layout.strips(rows, codes),
                layout.blockStarts(),
                layout.transform().localSize());
        return new FrozenRows(design, model.response().read(rows, predictor.offsets(rows)));
    }

    /** The rows in order of their groups, and within a group as they were. */
    public static int[] sortedBy(int[] groups) {
        return IntStream.range(0, groups.length)
                .mapToLong(row -> (long) groups[row] << Integer.SIZE | row)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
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
}
