package org.missive.cli.internal.track;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.InputOptions;
import org.missive.core.internal.linalg.Vectors;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.data.internal.Source;
import org.missive.data.internal.csv.RowStream;
import org.missive.models.internal.series.Warmup;

/** Some columns of a stream that may pause and need not end. A row that cannot be read is missing. */
final class LiveSeries {
    private static final int BATCH = 4096;

    private final Console console;
    private final List<String> columns;
    private final RowStream rows;
    private final Schema schema;
    private long seen;

    LiveSeries(Console console, InputStream stream, InputOptions input, List<String> columns) {
        this.console = console;
        this.columns = columns;
        rows = RowStream.open("standard input", stream, input.options(), columns);
        Map<String, ColumnType> types =
                new LinkedHashMap<>(rows.inferSchema(columns, Warmup.VALUES).types());
        types.replaceAll((column, type) -> type == ColumnType.LOGICAL ? type : ColumnType.NUMBER);
        schema = new Schema(types);
    }

    /** Some columns of a table, row by row. */
    static double[][] rows(Frame frame, List<String> columns) {
        double[][] rows = new double[frame.rows()][columns.size()];
        for (int j = 0; j < columns.size(); j++) {
            double[] values = frame.numbers(columns.get(j), "COLUMN");
            for (int t = 0; t < rows.length; t++) {
                rows[t][j] = values[t];
            }
        }
        return rows;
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
    double[][] opening() {
        List<double[]> opening = new ArrayList<>();
        Warmup warmup = new Warmup(columns.size());
        while (!warmup.isOver()) {
            List<double[]> more = List.of(next());
            if (more.isEmpty()) {
                break;
            }
            more.forEach(warmup::add);
            opening.addAll(more);
        }
        return opening.toArray(double[][]::new);
    }

    /** Waits for a row and takes those that have arrived with it. It gives none at the end. */
    double[][] next() {
        RowStream.Batch batch = rows.next(schema, 0, BATCH);
        if (batch == null) {
            return new double[0][];
        }
        double[][] good = rows(batch.rows(), columns);
        double[][] values = new double[good.length + batch.malformed().size()][];
        for (int t = 0, bad = 0; t < values.length; t++) {
            seen++;
            RowStream.Malformed row =
                    bad < batch.malformed().size() ? batch.malformed().get(bad) : null;
            if (row != null && row.row() == seen) {
                console.warn("standard input, line " + row.line() + ", is taken as missing: " + row.causeAndRemedy());
                values[t] = Vectors.filled(columns.size(), Double.NaN);
                bad++;
            } else {
                values[t] = good[t - bad];
            }
        }
        return values;
    }
}
