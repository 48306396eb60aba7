package org.missive.data.internal.cell;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The spellings of true and false. */
public final class Truths {
    /** The code of a cell that is neither. */
    public static final int NEITHER = -2;

    /** False, then true, as programs and the spreadsheets of the larger European languages write them. */
    private static final List<Set<String>> WORDS = List.of(
            Set.of("false", "falsch", "faux", "falso", "onwaar"),
            Set.of("true", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar"));

    private static final List<Set<String>> STAND_INS =
            List.of(Set.of("f", "no", "n", "0"), Set.of("t", "yes", "y", "1"));

    private Truths() {}

    /** Whether these labels can only be truth values. T and F count only together, since F alone may be a sex. */
    static boolean areAll(Collection<String> labels) {
        return (labels.size() == 2 && (labels.containsAll(List.of("T", "F")) || labels.containsAll(List.of("t", "f"))))
                || (!labels.isEmpty() && labels.stream().allMatch(label -> find(WORDS, label) != NEITHER));
    }

    /** Returns 0, 1 or {@link #NEITHER} for a cell in a column that is known to hold truth values. */
    public static int code(String cell) {
        return Math.max(find(WORDS, cell), find(STAND_INS, cell));
    }

    private static int find(List<Set<String>> spellings, String cell) {
        String word = cell.strip().toLowerCase(Locale.ROOT);
        return spellings.get(0).contains(word) ? 0 : spellings.get(1).contains(word) ? 1 : NEITHER;
    }
}
