package org.missive.data.internal.cell;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.KeyCodes;

/** Finds labels that differ only in case, spacing, the width of their letters or a final full stop. */
public final class Lookalikes {
    /** Whether a label has been put into a normal form of Unicode. */
    private enum Form {
        NORMALIZED,
        AS_WRITTEN
    }

    private static final int SHOWN = 3;

    private Lookalikes() {}

    /** A warning about a column's lookalike labels, or null if it has none. */
    public static @Nullable String warning(String name, List<String> labels) {
        KeyCodes keys = new KeyCodes(labels.size());
        int[] firstWithKey = new int[labels.size()];
        int distinct = 0;
        List<String> pairs = new ArrayList<>();
        for (int k = 0; k < labels.size(); k++) {
            int code = keys.code(key(labels.get(k), Form.AS_WRITTEN));
            if (code == distinct) {
                firstWithKey[distinct++] = k;
            } else {
                pairs.add(Words.quoted(labels.get(firstWithKey[code])) + " and " + Words.quoted(labels.get(k)));
            }
        }
        if (pairs.isEmpty()) {
            return null;
        }
        String more = pairs.size() > SHOWN ? "; " + Words.count(pairs.size() - SHOWN, "more pair") : "";
        return name + " has levels that differ only in case, spacing or a full stop ("
                + String.join("; ", pairs.subList(0, Math.min(SHOWN, pairs.size()))) + more
                + "); they are kept apart, so mend the data if they are the same";
    }

    /** The 64-bit FNV-1a hash of the characters that matter. It makes no string, since a grouping may have millions. */
    private static long key(String label, Form form) {
        long hash = 0xCBF29CE484222325L;
        int end = label.length() > 1 && label.charAt(label.length() - 1) == '.' ? label.length() - 1 : label.length();
        for (int at = 0; at < end; at++) {
            char letter = label.charAt(at);
            if (letter > 127 && form == Form.AS_WRITTEN) {
                return key(Normalizer.normalize(label, Normalizer.Form.NFKC), Form.NORMALIZED);
            }
            if (letter > ' ') {
                hash = (hash
                                ^ (letter < 'A' || (letter >= 'a' && letter <= 'z')
                                        ? letter
                                        : Character.toLowerCase(letter)))
                        * 0x100000001B3L;
            }
        }
        return hash;
    }
}
