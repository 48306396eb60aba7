package org.missive.report.internal.planning;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.missive.core.internal.util.Words;
import org.missive.models.planning.AgentModel;
import org.missive.models.planning.Beliefs;
import org.missive.models.planning.Branch;
import org.missive.models.planning.Decision;
import org.missive.models.planning.Variable;
import org.missive.report.internal.page.DataTable;
import org.missive.report.internal.page.Section;

/** One step's search: the first actions side by side, and the tree to unfold. */
final class TreeView {
    private static final int MOST_DEPTH = 30;

    private final AgentModel model;
    private final List<Variable> shownStates;
    private final List<Variable> observations;
    private final Decision decision;
    private final int mostExpansions;

    /** A node that is on the page, and whose children are not yet. */
    private record Fold(Branch branch, Section inside, int depth) {}

    TreeView(AgentModel model, List<Variable> shownStates, Decision decision, int mostExpansions) {
        this.model = model;
        this.shownStates = shownStates;
        this.observations = model.observations();
        this.decision = decision;
        this.mostExpansions = mostExpansions;
    }

    void write(Section section) {
        Branch root = decision.search();
        DataTable table = new DataTable("action", "visits", "mean cost", "risk", "ambiguity");
        List<Branch> first = root.children();
        for (int action = 0; action < first.size(); action++) {
            Branch branch = first.get(action);
            String name = model.actions().get(action);
            table.row(
                    name.equals(decision.action()) ? name + " (chosen)" : name,
                    "" + branch.visits(),
                    Brief.number(branch.meanCost()),
                    Brief.number(branch.risk()),
                    Brief.number(branch.ambiguity()));
        }
        section.table(table);
        unfold(new Fold(root, section.openDetails("Search tree: " + Words.count(root.visits(), "visit")), 0));
    }

    /** The most visited nodes come first, so that a tree too large for the page loses its thinnest branches. */
    private void unfold(Fold root) {
        PriorityQueue<Fold> waiting = new PriorityQueue<>(
                Comparator.comparingInt(fold -> -fold.branch().visits()));
        waiting.add(root);
        for (int left = mostExpansions; !waiting.isEmpty(); left--) {
            Fold fold = waiting.remove();
            if (left <= 0 || fold.depth() >= MOST_DEPTH) {
                fold.inside().note("Not shown: " + Words.count(fold.branch().visits() - 1, "expansion") + ".");
                continue;
            }
            if (fold.depth() > 0) {
                fold.inside().note(details(fold.branch()));
            }
            List<Branch> children = fold.branch().children();
            for (int action = 0; action < children.size(); action++) {
                Branch child = children.get(action);
                Section inside = fold.inside()
                        .details(model.actions().get(action) + " · "
                                + Words.count(child.visits(), "visit") + " · mean cost "
                                + Brief.number(child.meanCost())
                                + " · risk " + Brief.number(child.risk()) + " · ambiguity "
                                + Brief.number(child.ambiguity()));
                if (child.visits() > 1) {
                    waiting.add(new Fold(child, inside, fold.depth() + 1));
                }
            }
        }
    }

    private String details(Branch branch) {
        Beliefs beliefs = branch.beliefs();
        String predicted = shownStates.stream()
                .map(state -> state.name() + ": " + Brief.of(beliefs.of(state.name())))
                .collect(Collectors.joining("; ", "Predicted ", "."));
        return predicted
                + parts(
                        "Risk",
                        branch.riskByPreference(),
                        i -> "(" + Words.list(model.preferences().get(i).observations()) + ")")
                + parts(
                        "Ambiguity",
                        branch.ambiguityByObservation(),
                        i -> observations.get(i).name());
    }

    private static String parts(String total, List<Double> parts, IntFunction<String> name) {
        List<String> named = IntStream.range(0, parts.size())
                .filter(i -> parts.get(i) >= Brief.LEAST_SHOWN)
                .mapToObj(i -> name.apply(i) + " " + Brief.number(parts.get(i)))
                .toList();
        return named.isEmpty() ? "" : " " + total + " from " + Words.list(named) + ".";
    }
}
