package org.missive.cli.internal;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Schema;
import org.missive.data.internal.Source;
import org.missive.data.internal.csv.RowStream;
import org.missive.models.dynamics.Tracker;

/** One column of a stream that may pause and need not end. A row that cannot be read is a missing value. */
final class LiveSeries {
    private static final int BATCH = 4096;

    private final Console console;
    private final String column;
    private final RowStream rows;
    private final Schema schema;
    private long seen;

    LiveSeries(Console console, InputStream stream, InputOptions input, String column) {
        this.console = console;
        this.column = column;
        rows = RowStream.open("standard input", stream, input.options(), List.of(column));
        ColumnType type =
                rows.inferSchema(List.of(column), Tracker.WARMUP).types().get(column);
        schema = new Schema(Map.of(column, type == ColumnType.LOGICAL ? ColumnType.LOGICAL : ColumnType.NUMBER));
    }

    /** Whether a stream holds text, rather than a workbook or Parquet, which must be read whole. */
    static boolean isText(BufferedInputStream stream) {
        try {
            stream.mark(4);
            String start = new String(stream.readNBytes(4), StandardCharsets.ISO_8859_1);
            stream.reset();
            return !start.equals("PK\3\4") && !start.equals("PAR1");
        } catch (IOException e) {
            throw Source.unreadable("standard input", e);
        }
    }

    /** Waits for enough observed values to start a filter, or for the end. */
    double[] opening() {
        DoubleStream.Builder values = DoubleStream.builder();
        for (long observed = 0; observed < Tracker.WARMUP; ) {
            double[] more = next();
            if (more.length == 0) {
                break;
            }
            Arrays.stream(more).forEach(values);
            observed +=
                    Arrays.stream(more).filter(value -> !Double.isNaN(value)).count();
        }
        return values.build().toArray();
    }

    /** Waits for a value and takes those that have arrived with it. It gives none at the end. */
    double[] next() {
        RowStream.Batch batch = rows.next(schema, 0, BATCH);
        if (batch == null) {
            return new double[0];
        }
        double[] good = batch.rows().numbers(column, "COLUMN");
        double[] values = new double[good.length + batch.malformed().size()];
        for (int t = 0, bad = 0; t < values.length; t++) {
            seen++;
            RowStream.Malformed row =
                    bad < batch.malformed().size() ? batch.malformed().get(bad) : null;
            if (row != null && row.row() == seen) {
                console.warn("standard input, line " + row.line() + ", is taken as missing: " + row.causeAndRemedy());
                values[t] = Double.NaN;
                bad++;
            } else {
                values[t] = good[t - bad];
            }
        }
        return values;
    }
}
