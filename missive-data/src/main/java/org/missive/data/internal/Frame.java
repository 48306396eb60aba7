package org.missive.data.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;

/** The implementation of {@link Table}. It remembers where each row came from, for messages. */
public final class Frame implements Table {
    private final String source;
    private final List<String> names;
    private final Map<String, Column> columns;
    private final int rows;
    private final IntFunction<String> origin;

    /**
     * Makes a frame.
     *
     * @param source what to call the whole table
     * @param origin what to call a row, such as "line 12"
     */
    public Frame(String source, Map<String, Column> columns, int rows, IntFunction<String> origin) {
        this(source, List.copyOf(columns.keySet()), Map.copyOf(columns), rows, origin);
    }

    /** Makes a frame that holds only some of the named columns, because the others were not asked for. */
    public Frame(String source, List<String> names, Map<String, Column> columns, int rows, IntFunction<String> origin) {
        this.source = source;
        this.names = names;
        this.columns = columns;
        this.rows = rows;
        this.origin = origin;
    }

    public static Frame of(Table table) {
        if (table instanceof Frame frame) {
            return frame;
        }
        throw new IllegalArgumentException("tables come from Table.read or Table.builder");
    }

    /** A frame of one row, from numbers, text and booleans by column name. Null is a missing value. */
    public static Frame ofRow(Map<String, ?> row) {
        Map<String, Column> columns = new HashMap<>();
        for (Map.Entry<String, ?> entry : row.entrySet()) {
            columns.put(entry.getKey(), cell(entry.getValue()));
        }
        return new Frame("the row", new ArrayList<>(row.keySet()), columns, 1, index -> "");
    }

    private static Column cell(@Nullable Object value) {
        if (value == null || value instanceof Number) {
            return new Column.Numbers(new double[] {value == null ? Double.NaN : ((Number) value).doubleValue()});
        }
        if (value instanceof Boolean truth) {
            return Column.Labels.logical(new int[] {truth ? 1 : 0});
        }
        return new Column.Labels(new int[1], List.of(value.toString()));
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public List<String> names() {
        return names;
    }

    public String source() {
        return source;
    }

    /** The place of a row in the user's terms, such as "data.csv, line 12". */
    public String place(int row) {
        String within = origin.apply(row);
        return within.isEmpty() ? source : source + ", " + within;
    }

    /** What the user should know about how the given columns were read. */
    public List<String> notes(Collection<String> used) {
        return List.of();
    }

    public boolean has(String name) {
        return columns.containsKey(name);
    }

    /** A column; if there is none, an error that names the term that wanted it. */
    public Column column(String name, String wantedBy) {
        Column column = columns.get(name);
        if (column == null) {
            throw new BadInputException(
                    wantedBy,
                    "no column " + Words.quoted(name) + " in " + source + "; " + Words.suggest(name, names, "columns"));
        }
        return column;
    }

    /** The rows with a value in each of the columns, or null if that is all of them. */
    public int @Nullable [] completeRows(Collection<String> required) {
        List<Column> gappy = new ArrayList<>();
        for (String name : required) {
            Column column = column(name, source);
            if (column.anyMissing()) {
                gappy.add(column);
            }
        }
        if (gappy.isEmpty()) {
            return null;
        }
        return IntStream.range(0, rows)
                .filter(row -> gappy.stream().noneMatch(column -> column.isMissing(row)))
                .toArray();
    }

    /** The given rows of the given columns, in the given order. */
    public Frame select(Collection<String> kept, int[] order, Workers workers) {
        List<String> keptNames = List.copyOf(kept);
        List<Column> selected = workers.map(
                keptNames.size(), k -> column(keptNames.get(k), source).select(order));
        Map<String, Column> byName = new HashMap<>();
        for (int k = 0; k < selected.size(); k++) {
            byName.put(keptNames.get(k), selected.get(k));
        }
        IntFunction<String> before = origin;
        return new Frame(source, names, byName, order.length, row -> before.apply(order[row]));
    }
}
