package org.missive.models.planning;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.JsonFields;
import org.missive.data.internal.json.JsonObject;

/**
 * A table in JSON, with a level of nesting for each variable. A level is a list in the order of the variable's values,
 * or an object keyed by them in which "*" stands for the others. A name or a number in place of a level holds for all
 * that would be below it.
 */
final class NestedTable {
    static final String OTHERS = "*";

    private final String place;
    private final List<Domain> variables;
    private final Object root;

    NestedTable(String place, List<Domain> variables, Object root) {
        this.place = place;
        this.variables = variables;
        this.root = root;
        check(root, 0, place);
    }

    Chances chances(Given given) {
        return chances(entry(given), () -> given.in(place));
    }

    double number(Given given) {
        return number(entry(given), () -> place + ", at " + given);
    }

    /** A distribution: a value's name, a list of probabilities, or probabilities by name. */
    static Chances chances(Object entry, Supplier<String> place) {
        if (entry instanceof List<?> items) {
            return Chances.of(
                    items.stream().mapToDouble(item -> number(item, place)).toArray());
        }
        if (entry instanceof JsonObject object) {
            Map<String, Double> named = new HashMap<>();
            object.members().forEach((value, probability) -> named.put(value, number(probability, place)));
            Double others = named.remove(OTHERS);
            return Chances.named(named, others == null ? 0 : others);
        }
        return Chances.certain(JsonFields.asName(entry)
                .orElseThrow(() -> new BadInputException(
                        place.get(),
                        JsonFields.show(entry) + " is no distribution; give a value's name, a list of probabilities"
                                + " or probabilities by name")));
    }

    private static double number(Object entry, Supplier<String> place) {
        if (entry instanceof Number number && !Double.isNaN(number.doubleValue())) {
            return number.doubleValue();
        }
        throw new BadInputException(
                place.get(), "a number belongs here, not " + JsonFields.show(entry) + "; check the table's nesting");
    }

    private Object entry(Given given) {
        Object level = root;
        for (Domain variable : variables) {
            if (level instanceof List<?> items) {
                level = items.get(given.index(variable.name()));
            } else if (level instanceof JsonObject object) {
                String value = given.value(variable.name());
                level = Objects.requireNonNull(object.members().get(object.has(value) ? value : OTHERS));
            }
        }
        return level;
    }

    private void check(Object level, int depth, String at) {
        if (depth == variables.size()) {
            return;
        }
        Domain variable = variables.get(depth);
        String prefix = at + ", " + variable.name() + "=";
        if (level instanceof List<?> items) {
            if (items.size() != variable.size()) {
                throw new BadInputException(
                        at,
                        "the list has " + Words.count(items.size(), "item") + "; give one for each value of "
                                + Words.quoted(variable.name()) + ": " + Words.list(variable.values()));
            }
            for (int i = 0; i < items.size(); i++) {
                check(items.get(i), depth + 1, prefix + variable.values().get(i));
            }
        } else if (level instanceof JsonObject object) {
            object.members().forEach((value, below) -> {
                if (!value.equals(OTHERS)) {
                    variable.indexOf(value, () -> at);
                }
                check(below, depth + 1, prefix + value);
            });
            for (String value : variable.values()) {
                if (!object.has(value) && !object.has(OTHERS)) {
                    throw new BadInputException(prefix + value, "it is missing; add it, or \"*\" for all other values");
                }
            }
        }
    }
}
