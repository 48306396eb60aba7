package org.missive.data.internal.json;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** The members of an object that a person wrote. One that is missing, unknown or of the wrong kind is bad input. */
public record JsonFields(JsonObject object, String place) {
    /** Refuses any other key, since it is most likely a misspelling. */
    public JsonFields only(String... keys) {
        for (String key : object.members().keySet()) {
            if (!List.of(keys).contains(key)) {
                throw new BadInputException(
                        place, Words.quoted(key) + " is not a key here; " + Words.suggest(key, List.of(keys), "keys"));
            }
        }
        return this;
    }

    public boolean has(String key) {
        return object.has(key);
    }

    public Object get(String key) {
        Object value = object.members().get(key);
        if (value == null) {
            throw new BadInputException(place, Words.quoted(key) + " is missing; add it");
        }
        return value;
    }

    public String name(String key) {
        return asName(get(key)).orElseThrow(() -> wrong(key, get(key), "a name"));
    }

    public List<String> names(String key) {
        return list(key, "a list of names").stream()
                .map(item -> asName(item).orElseThrow(() -> wrong(key, item, "a list of names")))
                .toList();
    }

    /** A finite number. */
    public double number(String key) {
        if (get(key) instanceof Number number && Double.isFinite(number.doubleValue())) {
            return number.doubleValue();
        }
        throw wrong(key, get(key), "a number");
    }

    /** True or false; false if absent. */
    public boolean flag(String key) {
        if (object.members().getOrDefault(key, false) instanceof Boolean flag) {
            return flag;
        }
        throw wrong(key, get(key), "true or false");
    }

    public JsonFields fields(String key) {
        if (get(key) instanceof JsonObject inner) {
            return new JsonFields(inner, key);
        }
        throw wrong(key, get(key), "an object");
    }

    /** A list of objects, each placed by a noun and its "name", or else its number. */
    public List<JsonFields> objects(String key, String noun) {
        List<JsonFields> all = new ArrayList<>();
        for (Object item : list(key, "a list of objects")) {
            if (!(item instanceof JsonObject inner)) {
                throw wrong(key, item, "a list of objects");
            }
            Object label = inner.members().get("name") instanceof String name ? Words.quoted(name) : all.size() + 1;
            all.add(new JsonFields(inner, noun + " " + label));
        }
        return all;
    }

    /** Text, a whole number or a truth value, as text. */
    public static Optional<String> asName(Object value) {
        if (value instanceof Double number) {
            return Optional.of(number).filter(whole -> whole % 1 == 0).map(Words::number);
        }
        boolean plain = value instanceof String || value instanceof Long || value instanceof Boolean;
        return plain ? Optional.of(value.toString()) : Optional.empty();
    }

    /** Whether a value is JSON's null. */
    public static boolean isNull(Object value) {
        return value instanceof Double number && number.isNaN();
    }

    /** A value as a message mentions it. */
    public static String show(Object value) {
        if (value instanceof String text) {
            return Words.quoted(text);
        }
        if (value instanceof List<?> || value instanceof JsonObject) {
            return value instanceof JsonObject ? "an object" : "a list";
        }
        return isNull(value) ? "null" : value.toString();
    }

    private List<?> list(String key, String expected) {
        if (get(key) instanceof List<?> items) {
            return items;
        }
        throw wrong(key, get(key), expected);
    }

    private BadInputException wrong(String key, Object found, String expected) {
        return new BadInputException(place, Words.quoted(key) + " holds " + show(found) + "; make it " + expected);
    }
}
