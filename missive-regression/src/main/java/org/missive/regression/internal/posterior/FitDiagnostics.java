package org.missive.regression.internal.posterior;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.Outcome;
import org.missive.regression.Rule;

/**
 * How a fit came about, and how it ended.
 *
 * @param rule how rows became messages; null for Gaussian rows, which need none
 * @param trace the objective after each step
 * @param logEvidence the value of the objective, whatever its kind; not a number if there is none
 * @param diagnostics the method's own figures, by the parameter or term that they are about
 * @param heldOut null if the leave-one-out scores were not wanted
 */
public record FitDiagnostics(
        String method,
        @Nullable Rule rule,
        long rowsUsed,
        long rowsDropped,
        Outcome outcome,
        double logEvidence,
        List<Double> trace,
        List<String> warnings,
        long seed,
        @Nullable HeldOut heldOut,
        Objective objective,
        Map<String, Map<String, Double>> diagnostics) {
    public FitDiagnostics {
        trace = List.copyOf(trace);
        warnings = List.copyOf(warnings);
        Map<String, Map<String, Double>> figures = new LinkedHashMap<>();
        diagnostics.forEach((name, own) -> figures.put(name, Collections.unmodifiableMap(new LinkedHashMap<>(own))));
        diagnostics = Collections.unmodifiableMap(figures);
    }

    /** The diagnostics that name some shortcuts: for each, an entry with no figures. */
    public static Map<String, Map<String, Double>> shortcuts(Stream<String> descriptions) {
        Map<String, Map<String, Double>> entries = new LinkedHashMap<>();
        descriptions.forEach(description -> entries.put("shortcut: " + description, Map.of()));
        return entries;
    }
}
