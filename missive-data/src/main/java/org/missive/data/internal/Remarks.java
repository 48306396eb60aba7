package org.missive.data.internal;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.BadInputException;

/**
 * What the reader has to say about a table.
 *
 * @param general warnings about the whole file
 * @param notes warnings by column
 * @param doubts errors by column, which are raised only if the column is used as a value
 */
record Remarks(List<String> general, Map<String, String> notes, Map<String, Remarks.Doubt> doubts) {
    public static final Remarks NONE = new Remarks(List.of(), Map.of(), Map.of());

    /** An error that waits. */
    public record Doubt(String place, String causeAndRemedy) {
        public BadInputException raised() {
            return new BadInputException(place, causeAndRemedy);
        }
    }

    Remarks withoutDoubts(Collection<String> settled) {
        Map<String, Doubt> left = new HashMap<>(doubts);
        left.keySet().removeAll(settled);
        return new Remarks(general, notes, left);
    }
}
