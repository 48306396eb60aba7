package org.missive.regression.internal.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.OnlineFit;

/**
 * Rows as they arrived.
 *
 * @param numbers each row's number in its input
 * @param texts each row as it was written; empty if the rows were not text
 */
public record Arrival(Frame rows, long[] numbers, List<String> texts) {
    /** A row that was set aside. */
    public record Refused(long row, String causeAndRemedy, String text) implements OnlineFit.SetAside {}

    /** Numbers the rows of a table, starting after a given count. */
    public static Arrival of(Frame table, long before) {
        return numbered(
                table.source(),
                columns(table),
                LongStream.rangeClosed(before + 1, before + table.rows()).toArray(),
                List.of());
    }

    private static Map<String, Column> columns(Frame table) {
        Map<String, Column> columns = new LinkedHashMap<>();
        table.names().stream().filter(table::has).forEach(name -> columns.put(name, table.column(name, name)));
        return columns;
    }

    private static Arrival numbered(String source, Map<String, Column> columns, long[] numbers, List<String> texts) {
        return new Arrival(new Frame(source, columns, numbers.length, row -> "row " + numbers[row]), numbers, texts);
    }

    static Arrival join(List<Arrival> parts) {
        if (parts.isEmpty()) {
            throw new BadInputException("the stream", "it has had no rows; add some");
        }
        Frame first = parts.get(0).rows;
        Map<String, Column> columns = columns(first);
        columns.replaceAll((name, column) -> join(
                parts.stream().map(part -> part.rows.column(name, "the stream")).toList(), column));
        return numbered(
                first.source(),
                columns,
                parts.stream()
                        .flatMapToLong(part -> Arrays.stream(part.numbers))
                        .toArray(),
                parts.stream().flatMap(part -> part.texts.stream()).toList());
    }

    private static Column join(List<Column> parts, Column first) {
        if (parts.stream().anyMatch(Column.Labels.class::isInstance)) {
            List<@Nullable String> cells = new ArrayList<>();
            for (Column part : parts) {
                Column.Labels labels = part.labels();
                Arrays.stream(labels.codes())
                        .forEach(code -> cells.add(
                                code == Column.Labels.MISSING
                                        ? null
                                        : labels.levels().get(code)));
            }
            return Column.Labels.of(cells.toArray(new String[0]));
        }
        double[] values = parts.stream()
                .flatMapToDouble(part -> Arrays.stream(
                        part instanceof Column.Dates dates ? dates.values() : ((Column.Numbers) part).values()))
                .toArray();
        return first instanceof Column.Dates dates
                ? new Column.Dates(values, dates.type())
                : new Column.Numbers(values);
    }

    /** Uses the rows, setting aside each one at whose place the use fails, until it succeeds with the rest. */
    <T> T sifted(Consumer<Refused> setAside, Function<Arrival, T> use) {
        Arrival rest = this;
        while (true) {
            try {
                return use.apply(rest);
            } catch (BadInputException fault) {
                rest = rest.without(fault, setAside);
            }
        }
    }

    private Arrival without(BadInputException fault, Consumer<Refused> setAside) {
        String message = String.valueOf(fault.getMessage());
        int bad = IntStream.range(0, numbers.length)
                .filter(row -> message.startsWith(rows.place(row) + ": "))
                .findFirst()
                .orElseThrow(() -> fault);
        setAside.accept(new Refused(
                numbers[bad], message.substring(rows.place(bad).length() + 2), texts.isEmpty() ? "" : texts.get(bad)));
        int[] kept =
                IntStream.range(0, numbers.length).filter(row -> row != bad).toArray();
        return new Arrival(
                rows.select(columns(rows).keySet(), kept, Workers.SERIAL),
                Arrays.stream(kept).mapToLong(row -> numbers[row]).toArray(),
                texts.isEmpty()
                        ? texts
                        : Arrays.stream(kept).mapToObj(texts::get).toList());
    }
}
