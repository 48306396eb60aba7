package org.missive.models.planning;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** A name and the named values it can take. */
final class Domain {
    static final int MOST_VALUES = 1 << 14;

    private final String name;
    private final List<String> values;
    private final Map<String, Integer> places = new HashMap<>();

    Domain(String place, String name, List<String> values) {
        this.name = name;
        this.values = List.copyOf(values);
        if (name.isBlank()) {
            throw new BadInputException(place, "its name is empty; give it one");
        }
        if (values.isEmpty() || values.size() > MOST_VALUES) {
            throw new BadInputException(
                    place, "it has " + Words.count(values.size(), "value") + "; give it 1 to " + MOST_VALUES);
        }
        for (String value : this.values) {
            if (places.put(value, places.size()) != null) {
                throw new BadInputException(place, Words.quoted(value) + " is listed twice; remove or rename one");
            }
        }
    }

    /** The names "0", "1", ... */
    static List<String> numbered(int count) {
        if (count < 1 || count > MOST_VALUES) {
            throw new BadInputException("a count of values", "it is " + count + "; use 1 to " + MOST_VALUES);
        }
        return IntStream.range(0, count).mapToObj(Integer::toString).toList();
    }

    String name() {
        return name;
    }

    List<String> values() {
        return values;
    }

    int size() {
        return values.size();
    }

    /** The position of a value. An unknown one is reported at a place. */
    int indexOf(String value, Supplier<String> place) {
        Integer index = places.get(value);
        if (index == null) {
            throw new BadInputException(
                    place.get(),
                    Words.quoted(name) + " has no value " + Words.quoted(value) + "; "
                            + Words.suggest(value, values, "values"));
        }
        return index;
    }
}
