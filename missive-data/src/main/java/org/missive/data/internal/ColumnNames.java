package org.missive.data.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** Turns the names in a header into the names of a table's columns. */
public final class ColumnNames {
    private ColumnNames() {}

    /**
     * Checks a header. A name that is expected and absent takes over the one column that differs from it only in case, or
     * in what parts its words.
     *
     * @param place where the header is, for messages
     */
    public static List<String> resolve(List<String> header, TableReader request, String place, Consumer<String> notes) {
        Limits.checkColumns(place, header.size());
        List<String> names = new ArrayList<>(header);
        Set<String> given = new HashSet<>(header);
        List<String> renamed = new ArrayList<>();
        for (String expected : request.isVerbatim() ? Set.<String>of() : request.expected()) {
            // A single letter is left alone: X is what R calls a column of row names.
            List<String> alike = given.contains(expected) || expected.length() < 2
                    ? List.of()
                    : names.stream()
                            .filter(name -> key(name).equals(key(expected)))
                            .toList();
            if (alike.size() == 1 && !request.expected().contains(alike.get(0))) {
                names.set(names.indexOf(alike.get(0)), expected);
                renamed.add(Words.quoted(alike.get(0)) + " for " + expected);
            }
        }
        if (!renamed.isEmpty()) {
            notes.accept("some column names do not match exactly; took " + Words.list(renamed));
        }
        Set<String> seen = new HashSet<>();
        for (int c = 0; c < names.size(); c++) {
            while (!seen.add(names.get(c))) {
                if (request.wants(names.get(c)) && !request.isVerbatim()) {
                    throw new BadInputException(
                            place, "two columns are named " + Words.quoted(names.get(c)) + "; rename one");
                }
                names.set(c, names.get(c) + "..." + (c + 1));
            }
        }
        for (String name : request.options().text()) {
            if (!seen.contains(name) && !given.contains(name)) {
                throw new BadInputException(
                        "--text",
                        "no column " + Words.quoted(name) + " in "
                                + request.source().name() + "; " + Words.suggest(name, names, "columns"));
            }
        }
        return names;
    }

    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT).replace(' ', '_').replace('.', '_').replace('-', '_');
    }
}
