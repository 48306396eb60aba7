package org.missive.report.internal.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.util.Words;
import org.missive.models.planning.AgentModel;
import org.missive.models.planning.Decision;
import org.missive.models.planning.Message;
import org.missive.models.planning.Variable;
import org.missive.report.internal.page.DataTable;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Section;
import org.missive.report.internal.page.Thinning;

/** The report on an agent: its model, an episode as a whole, and each of that episode's steps. */
public final class Inspector {
    /** The expanded nodes that a page shows, over all its steps. */
    private static final int MOST_EXPANSIONS = 2000;

    private static final int MOST_STATES = 12;
    private static final int MOST_BARS = 10;

    private final AgentModel model;
    private final List<Variable> shownStates;
    private final List<Decision> steps;

    private Inspector(AgentModel model, List<Decision> steps) {
        this.model = model;
        this.shownStates = model.states().stream().limit(MOST_STATES).toList();
        this.steps = steps;
    }

    public static Page page(String title, AgentModel model, List<Decision> steps) {
        Page page = new Page("Planning", title);
        Inspector inspector = new Inspector(model, steps);
        ModelView.write(page.section("Model"), model);
        if (!steps.isEmpty()) {
            inspector.episode(page.section("First episode"));
            inspector.steps(page.section("Steps"));
        }
        return page;
    }

    private void episode(Section section) {
        DataTable table = new DataTable("step", "observed", "surprise", "action");
        for (int step = 0; step < steps.size(); step++) {
            Decision decision = steps.get(step);
            List<String> seen = decision.observations().entrySet().stream()
                    .map(entry -> entry.getKey() + "=" + entry.getValue())
                    .toList();
            table.row(
                    "" + (step + 1),
                    seen.isEmpty() ? "nothing" : Words.list(seen),
                    Brief.number(decision.surprise()),
                    decision.action());
        }
        section.table(table)
                .note("Surprise is minus the log probability that the agent gave to what it then observed.");
        section.plots(shownStates.stream().map(this::history).toList());
        if (model.states().size() > MOST_STATES) {
            section.note("Beliefs are shown for the first " + MOST_STATES + " of "
                    + model.states().size() + " states.");
        }
    }

    /** A state's beliefs step by step. Of many values, those that were ever most probable are kept. */
    private Plot history(Variable state) {
        List<double[]> beliefs = steps.stream()
                .map(step -> Brief.numbers(step.beliefs().of(state.name())))
                .toList();
        double[] peaks = new double[state.values().size()];
        Arrays.setAll(
                peaks,
                value -> beliefs.stream()
                        .mapToDouble(belief -> belief[value])
                        .max()
                        .orElseThrow());
        int[] kept = IntStream.range(0, peaks.length)
                .filter(value -> peaks.length <= MOST_BARS || peaks[value] >= 1.0 / peaks.length - 1e-12)
                .boxed()
                .sorted(Comparator.comparingDouble(value -> -peaks[value]))
                .limit(2L * MOST_BARS)
                .mapToInt(value -> value)
                .sorted()
                .toArray();
        List<String> names = new ArrayList<>(
                Arrays.stream(kept).mapToObj(state.values()::get).toList());
        if (kept.length < peaks.length) {
            names.add(Words.count(peaks.length - kept.length, "other"));
        }
        double[][] cells = new double[names.size()][steps.size()];
        for (int step = 0; step < steps.size(); step++) {
            double[] shown = Thinning.pick(beliefs.get(step), kept);
            for (int row = 0; row < cells.length; row++) {
                double probability = row < shown.length
                        ? shown[row]
                        : 1 - Arrays.stream(shown).sum();
                // The colours span the values drawn, and would magnify differences that mean nothing.
                cells[row][step] = Math.round(1000 * probability) / 1000.0;
            }
        }
        List<String> numbers = IntStream.rangeClosed(1, steps.size())
                .mapToObj(Integer::toString)
                .toList();
        return Plots.matrix("Belief about " + state.name(), names, numbers, cells)
                .axes("step", "");
    }

    private void steps(Section section) {
        section.prose(
                "The cost of a node is its risk, the divergence of predicted from preferred observations, plus its"
                        + " ambiguity, the noise expected in them. Its mean cost also counts the cheapest child of each expansion"
                        + " below it.");
        for (int step = 0; step < steps.size(); step++) {
            Decision decision = steps.get(step);
            String summary = "Step " + (step + 1) + ": " + decision.action();
            Section inside = step == 0 ? section.openDetails(summary) : section.details(summary);
            inside.smallPlots(
                    shownStates.stream().map(state -> belief(state, decision)).toList());
            messages(inside.details("Messages"), decision);
            new TreeView(model, shownStates, decision, MOST_EXPANSIONS / steps.size()).write(inside);
        }
    }

    private static Plot belief(Variable state, Decision decision) {
        double[] posterior = Brief.numbers(decision.beliefs().of(state.name()));
        if (posterior.length <= MOST_BARS) {
            return Plots.bars(state.name(), state.values(), posterior);
        }
        double[] positions =
                IntStream.range(0, posterior.length).asDoubleStream().toArray();
        return Plot.of(state.name())
                .line("", positions, posterior)
                .caption("Most probable: " + decision.beliefs().mostLikely(state.name()) + ".");
    }

    private void messages(Section section, Decision decision) {

        DataTable table = new DataTable("state", "message", "distribution");
        for (Variable state : shownStates) {
            String name = state.name();
            table.row(name, "from the prior", Brief.of(decision.prior().of(name)));
            for (Message message : decision.messages(name)) {
                table.row("", "from observation " + message.observation(), Brief.of(message.toState()));
                table.row("", "to observation " + message.observation(), Brief.of(message.toObservation()));
            }
            table.row("", "belief", Brief.of(decision.beliefs().of(name)));
        }
        section.table(table)
                .note("A belief is proportional to the product of the messages from and to any one observation.");
    }
}
