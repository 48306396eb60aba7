package org.missive.data.internal;

import java.time.temporal.Temporal;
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
import org.missive.data.internal.cell.Lookalikes;
import org.missive.data.internal.cell.Numerals;

/** The implementation of {@link Table}. It remembers where each row came from, for messages. */
public final class Frame implements Table {
    private final String source;
    private final List<String> names;
    private final Map<String, Column> columns;
    private final int rows;
    private final IntFunction<String> origin;
    private final Remarks remarks;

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
        this(source, names, columns, rows, origin, Remarks.NONE);
    }

    Frame(
            String source,
            List<String> names,
            Map<String, Column> columns,
            int rows,
            IntFunction<String> origin,
            Remarks remarks) {
        this.remarks = remarks;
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

    /** A frame of one row, from numbers, text, booleans and dates by column name. Null is a missing value. */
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
        if (value instanceof Temporal moment) {
            return Temporals.column(new Temporal[] {moment}, "the row");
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
        List<String> notes = new ArrayList<>(remarks.general());
        for (String name : used) {
            String note = columns.get(name) instanceof Column.Labels labels
                    ? Lookalikes.warning(name, labels.levels())
                    : remarks.notes().get(name);
            if (note != null) {
                notes.add(note);
            }
        }
        return notes;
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

    /**
     * A column that is to be used for what it holds, rather than as mere labels. It is refused if it is text only because
     * of a stray word, or because it can be read in two ways.
     */
    public Column settled(String name, String wantedBy) {
        Remarks.Doubt doubt = remarks.doubts().get(name);
        if (doubt != null) {
            throw doubt.raised();
        }
        return column(name, wantedBy);
    }

    /** A column's numbers, with NaN where one is missing. Dates count in days and times in hours. */
    public double[] numbers(String name, String wantedBy) {
        Column column = settled(name, wantedBy);
        if (column instanceof Column.Labels labels) {
            double[] values = new double[rows];
            for (int row = 0; row < rows; row++) {
                values[row] = labels.isMissing(row)
                        ? Double.NaN
                        : number(labels.levels().get(labels.codes()[row]), name, row);
            }
            return values;
        }
        return column instanceof Column.Dates dates ? dates.values() : ((Column.Numbers) column).values();
    }

    private double number(String label, String name, int row) {
        double value = label.equals("TRUE") ? 1 : label.equals("FALSE") ? 0 : Numerals.bare(label, '.');
        if (Double.isNaN(value)) {
            throw new BadInputException(
                    place(row),
                    name + " is " + Words.quoted(label)
                            + ", which is not a number; mend the value, or leave the cell empty if it is missing");
        }
        return value;
    }

    /** Whether a column is text that {@link #settled} would refuse. */
    boolean isDoubted(String name) {
        return remarks.doubts().containsKey(name);
    }

    /** This frame with some columns replaced by ones about which there is no doubt. */
    public Frame replacing(Map<String, Column> changed) {
        Map<String, Column> all = new HashMap<>(columns);
        all.putAll(changed);
        return new Frame(source, names, all, rows, origin, remarks.withoutDoubts(changed.keySet()));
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
        return new Frame(source, names, byName, order.length, row -> before.apply(order[row]), remarks);
    }
}
