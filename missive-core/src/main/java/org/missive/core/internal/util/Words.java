package org.missive.core.internal.util;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Pieces of messages for users. */
public final class Words {
    private static final int LISTED = 12;
    private static final int CHOICES = 36;

    private Words() {}

    /** Puts text in double quotes, shortened if it is long. */
    public static String quoted(String text) {
        return '"' + visible(text.length() > 60 ? text.substring(0, 57) + "..." : text) + '"';
    }

    /** Spells out line breaks and other control characters, which would upset a terminal. */
    public static String visible(String text) {
        StringBuilder shown = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (!Character.isISOControl(letter)) {
                shown.append(letter);
            } else {
                shown.append(letter == '\n' ? "\\n" : letter == '\t' ? "\\t" : String.format("\\x%02x", (int) letter));
            }
        }
        return shown.toString();
    }

    /** A count with its noun: "1 row", "3 rows". */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** Joins names with commas, giving only the first few of a long list. */
    public static String list(Collection<String> names) {
        return list(names, LISTED);
    }

    private static String list(Collection<String> names, int most) {
        List<String> all = List.copyOf(names);
        String shown = String.join(", ", all.subList(0, Math.min(most, all.size())));
        return all.size() > most ? shown + " and " + (all.size() - most) + " more" : shown;
    }

    /** The remedy for an unknown name: the nearest known one if any is close, else the list of them. */
    public static String suggest(String unknown, Collection<String> known, String plural) {
        String nearest = null;
        // An option's dashes say nothing of which one was meant.
        int letters = unknown.length() - (unknown.startsWith("--") ? 2 : 0);
        int least = Math.min(3, letters / 3 + 1) + (letters > 2 ? 1 : 0);
        for (String name : known) {
            int distance = editDistance(unknown.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
            if (distance < least) {
                least = distance;
                nearest = name;
            }
        }
        return nearest != null
                ? "did you mean " + quoted(nearest) + "?"
                : "the " + plural + " are " + list(known, CHOICES);
    }

    /** A number as a label: whole numbers without a decimal point, others with the digits that identify them. */
    public static String number(double value) {
        if (value == Math.rint(value) && Math.abs(value) < 1e18) {
            return Long.toString((long) value);
        }
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
        return exact.toString().toLowerCase(Locale.ROOT);
    }

    private static int editDistance(String a, String b) {
        if (Math.abs(a.length() - b.length()) > 4 || a.length() > 200) {
            return a.equals(b) ? 0 : Integer.MAX_VALUE;
        }
        int[] above = new int[b.length() + 1];
        Arrays.setAll(above, j -> j);
        for (int i = 1; i <= a.length(); i++) {
            int[] row = new int[b.length() + 1];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int swap = above[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                row[j] = Math.min(swap, Math.min(above[j], row[j - 1]) + 1);
            }
            above = row;
        }
        return above[b.length()];
    }
}
