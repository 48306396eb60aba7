package org.missive.data.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.cell.DecimalMark;
import org.missive.data.internal.cell.Typed;
import org.missive.data.internal.cell.Typing;

/**
 * What a format's reader found, before its text is interpreted.
 *
 * @param origin what to call a row, such as "line 12"
 * @param declared whether the format states each column's type
 */
public record RawTable(
        List<String> names,
        Map<String, Column> columns,
        int rows,
        IntFunction<String> origin,
        DecimalMark mark,
        List<String> notes,
        boolean declared) {
    public RawTable noting(String note) {
        return new RawTable(
                names,
                columns,
                rows,
                origin,
                mark,
                Stream.concat(Stream.of(note), notes.stream()).toList(),
                declared);
    }

    /** Settles each column's type. */
    public Frame typed(TableReader request) {
        String source = request.source().name();
        Typing typing = new Typing(request.options(), mark);
        Map<String, Column> settled = new HashMap<>();
        Map<String, String> columnNotes = new HashMap<>();
        Map<String, Remarks.Doubt> doubts = new HashMap<>();
        for (Map.Entry<String, Column> entry : columns.entrySet()) {
            Workers.checkInterrupted();
            String name = entry.getKey();
            Column raw = entry.getValue();
            Typed typed = request.isVerbatim()
                    ? Typed.of(raw.labels())
                    : request.keepsText(name) ? Typed.of(typing.text(raw.labels())) : typing.settle(name, raw);
            settled.put(name, typed.column());
            if (typed.note() != null) {
                columnNotes.put(name, typed.note());
            } else if (declared && raw instanceof Column.Labels && typed.column() instanceof Column.Numbers) {
                columnNotes.put(
                        name,
                        name + " is stored as text but was read as numbers; for a factor write factor(" + name + ")");
            }
            Typed.Doubt doubt = typed.doubt();
            if (doubt != null) {
                doubts.put(name, new Remarks.Doubt(source + ", " + origin.apply(doubt.row()), doubt.causeAndRemedy()));
            }
        }
        return new Frame(source, names, settled, rows, origin, new Remarks(notes, columnNotes, doubts));
    }
}
