package org.missive.regression.internal.serial;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.missive.core.internal.likelihood.Autoregression;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.training.EncodedRows;
import org.missive.regression.internal.training.ResponseRows;
import org.missive.regression.internal.training.UsableRows;

/** What ar() asks of a model. */
public final class SerialErrors {
    private SerialErrors() {}

    /** Whether a grouping can be eliminated, which it cannot if some series runs from one of its groups into another. */
    public static boolean allowEliminating(Grouping grouping, RegressionModel model, UsableRows.Selection usable) {
        for (Response response : model.responses()) {
            Expression.Call call = response.serial();
            if (call != null) {
                int[] own = Objects.requireNonNullElseGet(
                        response.rowsIn(usable.rows()),
                        () -> IntStream.range(0, usable.rows().rows()).toArray());
                Frame frame = usable.rows().select(response.requiredColumns(), own, Workers.SERIAL);
                int[] previous = Series.predecessors(
                        call, frame, Arrays.stream(own).map(usable::origin).toArray(), again -> {});
                if (Series.crosses(previous, grouping.labels(frame).codes())) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The autoregression of a response's errors. */
    public static Autoregression of(ResponseRows rows, EncodedRows all, Nodes nodes, Consumer<String> notes) {
        int[] origins = IntStream.range(0, rows.count())
                .map(row -> all.origin(rows.place(row)))
                .toArray();
        Response response = rows.response();
        return new Autoregression(
                nodes.correlations(response),
                Series.predecessors(Objects.requireNonNull(response.serial()), rows.frame(), origins, notes));
    }
}
