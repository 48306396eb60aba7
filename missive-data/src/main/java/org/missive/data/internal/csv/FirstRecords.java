package org.missive.data.internal.csv;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.missive.data.internal.Limits;
import org.missive.data.internal.cell.DecimalMark;
import org.missive.data.internal.cell.Numerals;

/** The first records of a file, split with one separator. */
record FirstRecords(Dialect dialect, List<FirstRecords.Line> lines) {
    private static final int MOST_LINES = 60; // enough to tell the separator and the header

    /**
     * A record that is not blank. One that cannot be split has no cells.
     *
     * @param start where it starts in the bytes
     * @param number how many lines come before it
     * @param quoted whether its first cell is quoted
     */
    record Line(List<String> cells, int start, int number, boolean quoted, boolean afterBlank) {
        int width() {
            return cells.size();
        }

        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    /** Splits bytes[from, length), which end with a line end. */
    static FirstRecords of(byte[] bytes, int from, int length, Dialect dialect) {
        Fields fields = new Fields(bytes, from, length, dialect);
        List<Line> lines = new ArrayList<>();
        boolean afterBlank = false;
        while (fields.position < length && lines.size() < MOST_LINES) {
            if (fields.skipBlankRecord() > 0) {
                afterBlank = true;
                continue;
            }
            int start = fields.position;
            int number = fields.lines;
            List<String> cells = new ArrayList<>();
            try {
                do {
                    fields.next();
                    cells.add(fields.roughText().strip());
                } while (!fields.endOfRecord && cells.size() <= Limits.MOST_COLUMNS);
            } catch (Fields.Fault fault) {
                cells.clear();
                fields.position = start;
                fields.lines = number;
                fields.endOfRecord = false;
            }
            if (!fields.endOfRecord) {
                fields.skipLine();
            }
            lines.add(new Line(cells, start, number, bytes[start] == '"', afterBlank));
            afterBlank = false;
        }
        return new FirstRecords(dialect, lines);
    }

    /** The commonest number of cells in a record; in a tie, that of the later records. */
    int width() {
        Map<Integer, Integer> counts = new HashMap<>();
        int width = 1;
        int most = 0;
        for (Line line : lines) {
            int count = counts.getOrDefault(line.width(), 0) + 1;
            counts.put(line.width(), count);
            if (count >= most && line.width() > 0) {
                most = count;
                width = line.width();
            }
        }
        return width;
    }

    /** The records that have the commonest number of cells. */
    List<Line> regular() {
        int width = width();
        List<Line> regular = new ArrayList<>(lines);
        regular.removeIf(line -> line.width() != width);
        return regular;
    }

    /** The decimal mark that the records from the given one on show. */
    DecimalMark decimalMark(int from) {
        boolean commaSeparated = dialect.separator() == ',';
        boolean point = false;
        boolean comma = false;
        for (Line line : lines.subList(from, lines.size())) {
            for (String cell : line.cells()) {
                boolean hasComma = cell.indexOf(',') >= 0;
                if (hasComma || (cell.indexOf('.') >= 0 && !point)) {
                    boolean withPoint = !Double.isNaN(Numerals.parse(cell, '.'));
                    boolean withComma = !Double.isNaN(Numerals.parse(cell, ','));
                    point |= withPoint && (!withComma || (commaSeparated && !hasComma));
                    comma |= withComma && !withPoint;
                }
            }
        }
        if (point != comma) {
            // Between commas, a quoted "1,2" may as well be a list, so it does not speak for other columns.
            return point ? DecimalMark.POINT : commaSeparated ? DecimalMark.UNKNOWN : DecimalMark.COMMA;
        }
        boolean usual = commaSeparated || (!point && dialect.separator() != ';');
        return usual ? DecimalMark.PRESUMED_POINT : DecimalMark.UNKNOWN;
    }
}
