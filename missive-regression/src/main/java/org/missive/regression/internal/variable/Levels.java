package org.missive.regression.internal.variable;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Column;

/** The levels of a factor, in a fixed order, with a fast way from a label to its code. */
public final class Levels implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The code of a label that is not a level. */
    public static final int UNKNOWN = -1;

    private final List<String> labels;

    /** Made when first needed: a fit with very many groups never looks one up. */
    private volatile @Nullable Map<String, Integer> codes;

    public Levels(List<String> labels) {
        this.labels = List.copyOf(labels);
    }

    /** Sorts numbers by value, and text as R does in an English locale: by letter first, then lower case first. */
    public static Levels sorted(Collection<String> distinct) {
        List<String> labels = new ArrayList<>(distinct);
        boolean numeric = labels.stream().noneMatch(label -> Double.isNaN(asNumber(label)));
        Comparator<String> asText = String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.reverseOrder());
        labels.sort(numeric ? Comparator.comparingDouble(Levels::asNumber).thenComparing(asText) : asText);
        return new Levels(labels);
    }

    /** The number that a label spells, with FALSE and TRUE as 0 and 1, or NaN if it spells none. */
    static double asNumber(String label) {
        if (label.equals("TRUE") || label.equals("FALSE")) {
            return label.equals("TRUE") ? 1 : 0;
        }
        if (label.isEmpty()
                || !Character.isDigit(label.charAt(label.length() - 1))
                || Character.isLetter(label.charAt(0))) {
            return Double.NaN;
        }
        try {
            return Double.parseDouble(label);
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }

    public List<String> labels() {
        return labels;
    }

    public int size() {
        return labels.size();
    }

    public int code(String label) {
        Map<String, Integer> known = codes;
        if (known == null) {
            known = new HashMap<>(2 * labels.size());
            for (String each : labels) {
                known.put(each, known.size());
            }
            codes = known;
        }
        return known.getOrDefault(label, UNKNOWN);
    }

    /** Each row's code among these levels, or {@link #UNKNOWN}. */
    public int[] codes(Column.Labels column) {
        int[] ofLevel = new int[column.levels().size()];
        for (int k = 0; k < ofLevel.length; k++) {
            ofLevel[k] = code(column.levels().get(k));
        }
        int[] given = column.codes();
        int[] result = new int[given.length];
        for (int row = 0; row < result.length; row++) {
            result[row] = ofLevel[given[row]];
        }
        return result;
    }
}
