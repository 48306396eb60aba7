package org.missive.data.internal;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.DateOrder;
import org.missive.data.ReadOptions;
import org.missive.data.internal.cell.DecimalMark;
import org.missive.data.internal.cell.MissingCells;
import org.missive.data.internal.cell.Truths;
import org.missive.data.internal.cell.Typed;
import org.missive.data.internal.cell.Typing;

/** The types of some columns, frozen so that later rows are read as the first ones were. */
public record Schema(Map<String, ColumnType> types) {
    public Schema {
        types = Collections.unmodifiableMap(new LinkedHashMap<>(types));
    }

    public static Schema of(Frame frame, Collection<String> names) {
        Map<String, ColumnType> types = new LinkedHashMap<>();
        names.forEach(name -> types.put(name, ColumnType.of(frame.column(name, frame.source()))));
        return new Schema(types);
    }

    public Set<String> names() {
        return types.keySet();
    }

    /** The columns of labels: text and truth values. */
    public Set<String> labelled() {
        Set<String> names = new TreeSet<>();
        types.forEach((name, type) -> {
            if (type == ColumnType.TEXT || type == ColumnType.LOGICAL) {
                names.add(name);
            }
        });
        return Collections.unmodifiableSet(names);
    }

    /** Narrows a reader to these columns. Labels stay as they are written, even if they look like numbers. */
    public TableReader narrow(TableReader reader) {
        return reader.expecting(names()).only(types::containsKey).keepingText(labelled()::contains);
    }

    /** The frame with each of the given columns that it has converted to its frozen type. */
    public Frame conform(Frame frame, Collection<String> names) {
        Map<String, Column> changed = new HashMap<>();
        for (String name : names) {
            ColumnType type = types.get(name);
            if (type != null && frame.has(name)) {
                Column given = frame.column(name, name);
                Column column = conform(frame, name, given, type);
                if (column != given || (type == ColumnType.TEXT && frame.isDoubted(name))) {
                    changed.put(name, column);
                }
            }
        }
        return changed.isEmpty() ? frame : frame.replacing(changed);
    }

    private static Column conform(Frame frame, String name, Column column, ColumnType type) {
        if (type == ColumnType.TEXT || (type == ColumnType.NUMBER && !(column instanceof Column.Dates))) {
            return column;
        }
        if (type == ColumnType.LOGICAL) {
            Column.Labels labels = column.labels().without(new MissingCells(ReadOptions.defaults())::amongValues);
            boolean truths = labels.levels().stream().allMatch(label -> Truths.code(label) != Truths.NEITHER);
            return truths ? Typing.logical(labels) : column;
        }
        Column typed = column instanceof Column.Labels labels ? dates(frame, name, labels, type.order()) : column;
        ColumnType found = ColumnType.of(typed);
        for (int row = 0; row < typed.size() && found != type && !(found.isDate() && type.isDate()); row++) {
            if (!typed.isMissing(row)) {
                throw new BadInputException(
                        frame.place(row),
                        name + " is " + Words.quoted(column.label(row)) + " but was "
                                + type.noun() + " in the fit; give " + type.noun()
                                + (type.isDate()
                                        ? " such as 2024-01-31"
                                        : type == ColumnType.TIME ? " such as 13:45" : ""));
            }
        }
        return typed;
    }

    private static Column dates(Frame frame, String name, Column.Labels labels, @Nullable DateOrder order) {
        ReadOptions options =
                order == null ? ReadOptions.defaults() : ReadOptions.defaults().withDateOrder(order);
        Typed typed = new Typing(options, DecimalMark.PRESUMED_POINT).settle(name, labels);
        Typed.Doubt doubt = typed.doubt();
        if (doubt != null) {
            throw new BadInputException(frame.place(doubt.row()), doubt.causeAndRemedy());
        }
        return typed.column();
    }
}
