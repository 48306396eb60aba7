package org.missive.regression.internal.variable;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Frame;
import org.missive.data.internal.TableReader;
import org.missive.regression.internal.formula.Formula;

/** Reads from a file only what a model needs. */
public final class ModelColumns {
    private ModelColumns() {}

    /** The columns that a formula and its weights name. */
    public static Frame forFitting(TableReader reader, Formula formula, @Nullable String weights) {
        Set<String> named = named(formula, weights);
        return reader.only(wanted(named))
                .expecting(required(named))
                .droppingBlankRows()
                .read();
    }

    /** The names in a formula and its weights, which may include the dot. */
    public static Set<String> named(Formula formula, @Nullable String weights) {
        Set<String> named = new LinkedHashSet<>(formula.response().columns());
        named.addAll(formula.right().columns());
        if (weights != null) {
            named.add(weights);
        }
        if (formula.readsUnnamed()) {
            named.add(".");
        }
        return named;
    }

    /** Which of a file's columns those names stand for. */
    public static Predicate<String> wanted(Set<String> named) {
        return named.contains(".") ? name -> !name.isEmpty() || named.contains(name) : Set.copyOf(named)::contains;
    }

    /** Those of the names that a file must have. */
    public static List<String> required(Set<String> named) {
        return named.stream()
                .filter(name -> !name.equals(".") && !name.equals("pi"))
                .toList();
    }
}
