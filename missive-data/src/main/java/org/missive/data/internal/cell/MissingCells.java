package org.missive.data.internal.cell;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.missive.data.ReadOptions;

/** Which cells stand for a missing value. Fewer do among text, where "None" or "-" may be a level. */
public final class MissingCells {
    private static final Set<String> ANYWHERE =
            Set.of("NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NaT", "NULL", "null", "\\N");
    private static final Set<String> AMONG_VALUES = Set.of(
            "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "nat", "null", "none", "nil", "missing", "\\n",
            ".", "..", "-", "--", "?", "\u2013", "\u2014");

    private final Set<String> words;
    private final double[] sentinels;

    public MissingCells(ReadOptions options) {
        words = new HashSet<>(options.missing().orElse(ANYWHERE));
        sentinels = options.missing().isEmpty()
                ? new double[0]
                : words.stream()
                        .mapToDouble(word ->
                                Numerals.bare(word, options.decimalMark().orElse('.')))
                        .filter(value -> !Double.isNaN(value))
                        .toArray();
    }

    public boolean amongText(String cell) {
        return cell.isEmpty() || (cell.charAt(0) <= ' ' && cell.isBlank()) || words.contains(cell);
    }

    /** Whether the cell is missing in a column of numbers, dates or truth values. */
    public boolean amongValues(String cell) {
        return amongText(cell) || AMONG_VALUES.contains(cell.strip().toLowerCase(Locale.ROOT));
    }

    /** Replaces by NaN the numbers that were declared missing, however the file spells them. */
    public void clear(double[] values) {
        for (double sentinel : sentinels) {
            for (int row = 0; row < values.length; row++) {
                values[row] = values[row] == sentinel ? Double.NaN : values[row];
            }
        }
    }
}
