package org.missive.regression.internal.variable;

import java.util.LinkedHashSet;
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
        Set<String> named = new LinkedHashSet<>(formula.response().columns());
        named.addAll(formula.right().columns());
        if (weights != null) {
            named.add(weights);
        }
        Predicate<String> wanted =
                named.contains(".") ? name -> !name.isEmpty() || named.contains(name) : Set.copyOf(named)::contains;
        return reader.only(wanted)
                .expecting(named.stream()
                        .filter(name -> !name.equals(".") && !name.equals("pi"))
                        .toList())
                .droppingBlankRows()
                .read();
    }
}
