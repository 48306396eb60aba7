package org.missive.data.internal.csv;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.missive.data.internal.cell.Numerals;

/** Tells the header from the titles and export details above it, by the shape of the rows below. */
final class HeaderSearch {
    /** So many lines that look like data may be details of the export, such as "Year,2024". */
    private static final int MOST_DETAILS = 3;

    private final FirstRecords sample;
    private final int width;
    private final List<FirstRecords.Line> body;

    /** The columns that have a value in the later rows, and those whose values are mostly numbers. */
    private final BitSet filled = new BitSet();

    private final BitSet numeric = new BitSet();

    HeaderSearch(FirstRecords sample) {
        this.sample = sample;
        width = sample.width();
        List<FirstRecords.Line> regular = sample.regular();
        body = regular.subList(regular.size() / 2, regular.size());
        for (int c = 0; c < width; c++) {
            int votes = 0;
            for (int row = 0; row < body.size() && Math.abs(votes) < 3; row++) {
                String cell = body.get(row).cell(c);
                filled.set(c, filled.get(c) || !cell.isEmpty());
                votes +=
                        Numerals.isNumber(cell) ? 1 : sample.dialect().missing().amongValues(cell) ? 0 : -1;
            }
            numeric.set(c, votes > 0);
        }
    }

    int width() {
        return width;
    }

    boolean isFilled(int column) {
        return filled.get(column);
    }

    /** The header's index among the sample's lines. */
    int find(Set<String> expected) {
        List<FirstRecords.Line> lines = sample.lines();
        for (int k = 0; k < lines.size() && !expected.isEmpty(); k++) {
            if (namesMost(lines.get(k)) && new HashSet<>(lines.get(k).cells()).containsAll(expected)) {
                return k;
            }
        }
        int header = -1;
        int likely = -1;
        int dataLines = 0;
        for (int k = 0; k < lines.size() && dataLines <= MOST_DETAILS; k++) {
            FirstRecords.Line line = lines.get(k);
            if (numeric.isEmpty() && namesMost(line)) {
                return k;
            }
            if (isData(line)) {
                // Columns may be named by numbers, such as years.
                likely = likely < 0 ? k : likely;
                dataLines++;
            } else if (namesAll(line) && (line.afterBlank() || (header < 0 && dataLines == 0))) {
                header = k;
            } else if (dataLines == 0 && (likely < 0 || line.afterBlank()) && (namesMost(line) || line.width() == 0)) {
                likely = k;
            }
        }
        return header >= 0 ? header : Math.max(likely, 0);
    }

    /** Whether each row starts with a name of its own, for which R's write.table leaves no place in the header. */
    boolean hasRowNames(FirstRecords.Line header) {
        if (header.width() != width - 1 || !filled.get(width - 1)) {
            return false;
        }
        Set<String> seen = new HashSet<>();
        for (FirstRecords.Line line : sample.regular()) {
            String name = line.cell(0);
            boolean counted = name.equals(Integer.toString(seen.size() + 1));
            if (!seen.add(name) || !(line.quoted() || counted || !Numerals.isNumber(name))) {
                return false;
            }
        }
        return true;
    }

    private boolean isData(FirstRecords.Line line) {
        return line.width() == width && numeric.stream().anyMatch(c -> Numerals.isNumber(line.cell(c)));
    }

    private boolean namesMost(FirstRecords.Line line) {
        int named = 0;
        for (String cell : line.cells()) {
            named += cell.isEmpty() ? 0 : 1;
        }
        boolean firstUnnamed = line.cell(0).isEmpty() || hasRowNames(line);
        return named > 0 && 2 * (named + (firstUnnamed ? 1 : 0)) > filled.cardinality();
    }

    /** Whether a line has a word for each column that holds anything, except perhaps the first. */
    private boolean namesAll(FirstRecords.Line line) {
        int shift = hasRowNames(line) ? 1 : 0;
        for (int c = Math.min(1, width - 1); c < Math.max(width, line.width()); c++) {
            String cell = line.cell(Math.max(0, c - shift));
            boolean lacking = numeric.get(c) ? sample.dialect().missing().amongValues(cell) : cell.isEmpty();
            if (c < width ? filled.get(c) && lacking : !cell.isEmpty()) {
                return false;
            }
        }
        return line.width() > 0
                && !(numeric.get(0)
                        && !line.cell(0).isEmpty()
                        && sample.dialect().missing().amongText(line.cell(0)));
    }
}
