package org.missive.report.internal.planning;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Numbers and distributions in few characters. */
final class Brief {
    /** Anything smaller rounds to zero. */
    static final double LEAST_SHOWN = 0.0005;

    private static final int MOST_VALUES = 4;

    private Brief() {}

    static String number(double value) {
        if (Double.isInfinite(value)) {
            return value < 0 ? "-Inf" : "Inf";
        }
        return String.format(Locale.ROOT, "%.3f", Math.abs(value) < LEAST_SHOWN ? 0 : value);
    }

    /** The most probable values, as in "left (0.900), right (0.100)". */
    static String of(Map<String, Double> distribution) {
        double top = Collections.max(distribution.values());
        if (distribution.size() > 1 && top - Collections.min(distribution.values()) < 1e-9) {
            return "uniform";
        }
        List<Map.Entry<String, Double>> notable = distribution.entrySet().stream()
                .filter(entry -> entry.getValue() >= top / 100)
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .toList();
        return notable.stream()
                .limit(MOST_VALUES)
                .map(entry -> entry.getKey() + " (" + number(entry.getValue()) + ")")
                .collect(Collectors.joining(", ", "", notable.size() > MOST_VALUES ? ", …" : ""));
    }

    static double[] numbers(Map<String, Double> distribution) {
        return distribution.values().stream().mapToDouble(Double::doubleValue).toArray();
    }
}
