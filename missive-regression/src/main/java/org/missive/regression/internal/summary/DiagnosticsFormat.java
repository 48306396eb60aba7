package org.missive.regression.internal.summary;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.TextTable;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.posterior.FitDiagnostics;

/** A method's own figures, as the summaries and the model file show them. */
public final class DiagnosticsFormat {
    private DiagnosticsFormat() {}

    /** An object for each name, or null if there are none. */
    public static @Nullable List<JsonObject> json(FitDiagnostics account) {
        List<JsonObject> rows = new ArrayList<>();
        account.diagnostics().forEach((name, figures) -> {
            JsonObject row = new JsonObject().put("name", name);
            figures.forEach(row::put);
            rows.add(row);
        });
        return rows.isEmpty() ? null : rows;
    }

    /** What {@link #json} wrote into an object's "diagnostics". */
    public static Map<String, Map<String, Double>> read(JsonObject fit) {
        Map<String, Map<String, Double>> table = new LinkedHashMap<>();
        for (JsonObject row :
                fit.has("diagnostics") ? fit.objects("diagnostics", Function.identity()) : List.<JsonObject>of()) {
            Map<String, Double> figures = new LinkedHashMap<>();
            row.members().keySet().stream()
                    .filter(key -> !key.equals("name"))
                    .forEach(key -> figures.put(key, row.number(key)));
            table.put(row.text("name"), figures);
        }
        return table;
    }

    /** A table for each set of figures, and a line for each shortcut. */
    static String text(FitDiagnostics account) {
        Map<Set<String>, TextTable> tables = new LinkedHashMap<>();
        StringBuilder shortcuts = new StringBuilder();
        account.diagnostics().forEach((name, figures) -> {
            if (figures.isEmpty()) {
                shortcuts.append(shortcuts.isEmpty() ? "\n" : "").append(name).append('\n');
            } else {
                tables.computeIfAbsent(
                                figures.keySet(), headings -> new TextTable(cells("Diagnostics", headings.stream())))
                        .add(cells("  " + name, figures.values().stream().map(DiagnosticsFormat::number)));
            }
        });
        return tables.values().stream().map(table -> "\n" + table).collect(Collectors.joining()) + shortcuts;
    }

    private static String[] cells(String first, Stream<String> rest) {
        return Stream.concat(Stream.of(first), rest).toArray(String[]::new);
    }

    private static String number(double value) {
        return value == Math.rint(value)
                ? TextTable.fixed(value, 0)
                : TextTable.number(value, Math.min(Math.abs(value), 0.5));
    }
}
