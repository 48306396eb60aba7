package org.missive.models.latent;

import java.util.Arrays;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.general.Posterior;

/**
 * How a latent-variable model was fitted.
 *
 * @param columns the names of the columns, in the order that new rows must have
 * @param bound the lower bound on the log evidence, in the data's own units; for maximum likelihood, the log likelihood
 * @param trace the bound after each sweep of the last run
 */
public record Training(List<String> columns, int rows, double bound, List<Double> trace, Outcome outcome) {
    /** Copies the lists. */
    public Training {
        columns = List.copyOf(columns);
        trace = List.copyOf(trace);
    }

    static Training of(Samples samples, Posterior posterior, double shift) {
        return new Training(
                samples.names(),
                samples.rows(),
                posterior.objective() + shift,
                posterior.trace().stream().map(bound -> bound + shift).toList(),
                posterior.outcome());
    }

    JsonObject json(String kind) {
        double change = outcome instanceof Outcome.NotConverged stopped && Double.isFinite(stopped.lastChange())
                ? stopped.lastChange()
                : 0;
        return new JsonObject()
                .put("kind", kind)
                .put("columns", columns)
                .put("rows", (long) rows)
                .put("bound", bound)
                .put("trace", trace)
                .put("converged", outcome.converged())
                .put("sweeps", (long) outcome.sweeps())
                .put("lastChange", change);
    }

    static Training read(JsonObject json) {
        Outcome outcome = json.truth("converged")
                ? new Outcome.Converged(json.index("sweeps"))
                : new Outcome.NotConverged(json.index("sweeps"), json.number("lastChange"));
        return new Training(
                json.texts("columns"),
                json.index("rows"),
                json.number("bound"),
                Arrays.stream(json.numbers("trace")).boxed().toList(),
                outcome);
    }

    double[] checked(double[] row) {
        if (row.length != columns.size() || Arrays.stream(row).anyMatch(Double::isInfinite)) {
            throw new BadInputException(
                    "a new row", "it must have a finite number or NaN for each of " + Words.list(columns));
        }
        return row;
    }
}
