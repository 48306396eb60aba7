package org.missive.data.internal.csv;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.missive.data.internal.KeyCodes;

/** The distinct labels that one thread has met in one column. It makes a string once for each label, not each row. */
final class Dictionary {
    private final KeyCodes shortLabels = new KeyCodes();
    private final Map<String, Integer> longLabels = new HashMap<>();
    private final List<String> labels = new ArrayList<>();

    int code(Fields field) {
        int size = field.end - field.start;
        long key;
        if (size < Long.BYTES) {
            // A short label is its own key: its length, then its bytes.
            key = size;
            for (int at = field.start; at < field.end; at++) {
                key = key << 8 | (field.bytes[at] & 0xFF);
            }
        } else {
            key = -1L - longLabels.computeIfAbsent(field.text(), text -> longLabels.size());
        }
        int code = shortLabels.code(key);
        if (code == labels.size()) {
            labels.add(field.text());
        }
        return code;
    }

    List<String> labels() {
        return labels;
    }
}
