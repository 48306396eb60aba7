package org.missive.data.internal.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Limits;

/** Splits the lines of a stream into cells. A record that cannot be split costs only its first line. */
final class Records {
    /** A quote that is still open after so many lines is taken for a mistake. */
    private static final int MOST_LINES_IN_RECORD = 20;

    private final Lines lines;
    private final Dialect dialect;
    private final int leastFields;
    private final int mostFields;

    /** A record's cells, or why it has none. */
    record Entry(
            Lines.Line line, List<String> cells, @Nullable String fault) {}

    Records(Lines lines, Dialect dialect, int leastFields, int mostFields) {
        this.lines = lines;
        this.dialect = dialect;
        this.leastFields = leastFields;
        this.mostFields = mostFields;
    }

    /** The next record that is not blank. It is null at the end or, if not waiting, when none is complete. */
    @Nullable
    Entry next(Lines.Input input) throws IOException {
        Lines.Line line = lines.next(input);
        while (line != null && isBlank(line, dialect)) {
            line = lines.next(input);
        }
        if (line == null) {
            return null;
        }
        Entry alone = checked(split(line, dialect));
        Entry joined = alone;
        List<Lines.Line> following = new ArrayList<>();
        while (Fields.OPEN_QUOTE.equals(joined.fault()) && following.size() < MOST_LINES_IN_RECORD) {
            Lines.Line next = lines.next(input);
            if (next == null && !lines.hasEnded()) {
                following.add(0, line);
                lines.putBack(following);
                return null;
            }
            if (next == null) {
                break;
            }
            following.add(next);
            joined = checked(split(joined.line().joined(next), dialect));
        }
        if (joined.fault() == null) {
            return joined;
        }
        lines.putBack(following);
        return alone;
    }

    static boolean isBlank(Lines.Line line, Dialect dialect) {
        return new Fields(line.bytes(), 0, line.bytes().length, dialect).skipBlankRecord() > 0;
    }

    static Entry split(Lines.Line line, Dialect dialect) {
        if (line.isTooLong()) {
            return new Entry(line, List.of(), Limits.lineTooLong());
        }
        Fields fields = new Fields(line.bytes(), 0, line.bytes().length, dialect);
        List<String> cells = new ArrayList<>();
        try {
            do {
                fields.next();
                cells.add(fields.text());
            } while (!fields.endOfRecord);
            return new Entry(line, cells, null);
        } catch (Fields.Fault fault) {
            return new Entry(line, List.of(), fault.getMessage());
        }
    }

    private Entry checked(Entry entry) {
        List<String> cells = entry.cells();

        boolean fits = entry.fault() != null || (cells.size() >= leastFields && cells.size() <= mostFields);
        return fits ? entry : new Entry(entry.line(), List.of(), Header.wrongWidth(cells.size(), leastFields, dialect));
    }
}
