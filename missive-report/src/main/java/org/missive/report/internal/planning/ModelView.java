package org.missive.report.internal.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.missive.core.internal.util.Words;
import org.missive.models.planning.AgentModel;
import org.missive.models.planning.Preference;
import org.missive.models.planning.Variable;
import org.missive.report.internal.page.DataTable;
import org.missive.report.internal.page.Section;
import org.missive.report.internal.page.Thinning;

/** An agent's variables, what each depends on, and what the agent wants. */
final class ModelView {
    private static final int MOST_LEVELS = 12;
    private static final int MOST_EXAMPLES = 3;
    private static final int MOST_PREFERENCES = 20;

    private ModelView() {}

    static void write(Section section, AgentModel model) {
        section.prose("Actions: " + Words.list(model.actions()) + ".")
                .table(variables(model.states(), "state", "given, a step earlier"))
                .table(variables(model.observations(), "observation", "given the states"));
        for (Preference preference :
                model.preferences().stream().limit(MOST_PREFERENCES).toList()) {
            levels(section.openDetails("Preference over " + Words.list(preference.observations())), preference);
        }
        if (model.preferences().size() > MOST_PREFERENCES) {
            section.note("And " + Words.count(model.preferences().size() - MOST_PREFERENCES, "more preference") + ".");
        }
    }

    private static DataTable variables(List<Variable> variables, String kind, String parents) {
        DataTable table = new DataTable(kind, "size", "values", parents);
        for (Variable variable : variables) {
            List<String> values = variable.values();
            String shown = values.size() <= 6
                    ? String.join(", ", values)
                    : values.get(0) + ", " + values.get(1) + ", …, " + values.get(values.size() - 1);
            table.row(
                    variable.name(),
                    "" + values.size(),
                    shown,
                    variable.parents().isEmpty() ? "nothing" : Words.list(variable.parents()));
        }
        return table;
    }

    /** Outcomes that are wanted equally share a row, so that a table of thousands usually takes a few. */
    private static void levels(Section section, Preference preference) {
        TreeMap<Double, List<Integer>> levels = new TreeMap<>(Comparator.reverseOrder());
        for (int outcome = 0; outcome < preference.outcomes(); outcome++) {
            levels.computeIfAbsent(preference.logProbability(outcome), level -> new ArrayList<>())
                    .add(outcome);
        }
        if (levels.size() == 1) {
            section.prose("All outcomes are wanted equally, so the agent seeks the information in them.");
            return;
        }
        DataTable table = new DataTable("outcomes", "count", "log probability");
        List<Map.Entry<Double, List<Integer>>> rows = List.copyOf(levels.entrySet());
        for (int row : Thinning.spaced(rows.size(), MOST_LEVELS)) {
            List<Integer> outcomes = rows.get(row).getValue();
            String examples = outcomes.stream()
                    .limit(MOST_EXAMPLES)
                    .map(outcome -> preference.outcome(outcome).toString())
                    .collect(Collectors.joining("; ", "", outcomes.size() > MOST_EXAMPLES ? "; …" : ""));
            table.row(examples, "" + outcomes.size(), Brief.number(rows.get(row).getKey()));
        }
        section.table(table);
        if (rows.size() > MOST_LEVELS) {
            section.note("Shown: " + MOST_LEVELS + " of " + rows.size() + " levels, from most to least wanted.");
        }
    }
}
