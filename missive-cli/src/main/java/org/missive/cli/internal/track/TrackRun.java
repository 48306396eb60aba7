package org.missive.cli.internal.track;

import java.nio.file.Path;
import java.util.List;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.ReportOption;
import org.missive.data.internal.json.JsonObject;

/** A run of {@code track} with one kind of model. A row holds a value for each column. */
interface TrackRun {
    /** What the user asked for, apart from the model. */
    record Request(List<String> columns, boolean smooth, int horizon, TrackOutput output, ReportOption report) {
        String method() {
            return smooth ? "smoother" : "filter";
        }

        /** The first members of the JSON. */
        JsonObject head(String model) {
            return new JsonObject().put("columns", columns).put("model", model).put("method", method());
        }
    }

    /** Takes up a saved filter, with its model. */
    void resume(Path state);

    /** Settles what the options leave open from the rows, and returns whether their values must be binary. */
    boolean chooseModel(double[][] rows);

    /** Prints every row's smoothed beliefs, and returns the exit status. */
    int smooth(double[][] rows, Console console);

    /** Starts a new filter from its first rows. */
    void start(double[][] warmup);

    /**
     * Filters a row, and prints it.
     *
     * @throws BadInputException if the model cannot take it, which then counts as no step
     */
    void next(double[] row);

    void save(Path state);

    /** Ends the filter's output, and returns the exit status. */
    int finish();
}
