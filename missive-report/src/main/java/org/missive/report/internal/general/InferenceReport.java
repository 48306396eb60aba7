package org.missive.report.internal.general;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.missive.core.Marginal;
import org.missive.core.Outcome;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.solve.Solution;
import org.missive.models.internal.solve.SolutionSummary;
import org.missive.models.internal.solve.Summaries;
import org.missive.models.internal.unroll.ModelArray;
import org.missive.report.internal.page.DataTable;
import org.missive.report.internal.page.Drawing;
import org.missive.report.internal.page.Interval;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Section;

/** The page of a general model: its graph, the marginals, Hinton diagrams of its arrays, and the objective's trace. */
public final class InferenceReport {
    private static final int MOST_DENSITIES = 24;
    private static final int MOST_ARRAYS = 12;
    private static final int MOST_CELLS = 300;
    private static final int MOST_CATEGORIES = 40;

    private final SolutionSummary digest;
    private final Summaries summaries;

    private InferenceReport(SolutionSummary digest) {
        this.digest = digest;
        this.summaries = digest.summaries();
    }

    /** Takes the model's name and its text. */
    public static Page of(SolutionSummary digest, String title, String text) {
        Solution solution = digest.summaries().solution();
        Outcome outcome = solution.run().outcome();
        Page page = new Page("General model", title)
                .fact("Method", solution.method())
                .fact("Observed values", Long.toString(digest.observed()))
                .fact(digest.evidenceLabel(), TextTable.fixed(solution.logEvidence(), 2))
                .fact(
                        outcome.converged() ? "Converged after" : "Not converged after",
                        Words.count(outcome.sweeps(), "sweep"))
                .warnings(digest.warnings());
        Section model = page.section("Model");
        Drawing graph = PlateDiagram.of(solution.layout());
        if (graph == null) {
            model.note("The graph has more than " + PlateDiagram.MOST_NODES + " arrays, and is not drawn.");
        } else {
            model.drawings(List.of(graph));
        }
        model.details("As written").code(text.length() > 100_000 ? text.substring(0, 100_000) + "\n..." : text);
        InferenceReport report = new InferenceReport(digest);
        report.marginals(page.section("Marginals"));
        page.section("Hinton diagrams")
                .drawings(digest.arrays().stream()
                        .filter(array -> array.size() > 1)
                        .limit(MOST_ARRAYS)
                        .map(report::hinton)
                        .toList());
        page.section("Convergence")
                .plots(Plots.trace(
                        "The objective after each sweep",
                        solution.compiled().notBound().isEmpty() ? "lower bound" : "minus the free energy",
                        solution.run().trace()));
        return page;
    }

    private Map<String, Marginal> marginals(ModelArray array) {
        Map<String, Marginal> marginals = new LinkedHashMap<>();
        Arrays.stream(SolutionSummary.cells(array))
                .limit(MOST_CELLS)
                .forEach(cell -> marginals.put(array.label(cell), summaries.marginal(array, cell)));
        return marginals;
    }

    private void marginals(Section section) {
        Map<String, Marginal> few = new LinkedHashMap<>();
        List<Plot> plots = new ArrayList<>();
        for (ModelArray array : digest.arrays()) {
            int[] cells = SolutionSummary.cells(array);
            if (cells.length <= 4) {
                few.putAll(marginals(array));
                Arrays.stream(cells)
                        .filter(cell -> plots.size() < MOST_DENSITIES
                                && summaries.marginal(array, cell).sd() > 0)
                        .forEach(cell -> plots.add(plot(array, cell)));
            }
        }
        section.table(DataTable.ofParameters(few)).smallPlots(plots);
        List<ModelArray> large = digest.arrays().stream()
                .filter(array -> SolutionSummary.cells(array).length > 4)
                .limit(MOST_ARRAYS)
                .toList();
        section.plots(large.stream()
                .filter(array -> !isDiscrete(array))
                .map(array -> Plots.intervals(
                                array.name(),
                                marginals(array).entrySet().stream()
                                        .map(cell -> Interval.of(cell.getKey(), cell.getValue()))
                                        .toList())
                        .caption("Medians, with 50% and 95% intervals."))
                .toList());
        large.forEach(
                array -> section.details("Table of " + array.name()).table(DataTable.ofParameters(marginals(array))));
    }

    private static boolean isDiscrete(ModelArray array) {
        return array.definitions().stream()
                .map(definition -> definition.statement().law())
                .allMatch(law -> law != null && law.support().discrete());
    }

    /** A density or, for whole numbers, the probability of each. */
    private Plot plot(ModelArray array, int cell) {
        Marginal marginal = summaries.marginal(array, cell);
        double least = marginal.quantile(0.001);
        double greatest = marginal.quantile(0.999);
        if (least % 1 != 0 || greatest % 1 != 0 || marginal.quantile(0.5) % 1 != 0 || greatest - least > 200) {
            return Plots.density(array.label(cell), marginal);
        }
        double[] values = IntStream.rangeClosed((int) least, (int) greatest)
                .asDoubleStream()
                .toArray();
        double[] chances = Arrays.stream(values)
                .map(value -> summaries.probability(array, cell, (int) value))
                .toArray();
        return Plot.of(array.label(cell))
                .axes("", "probability")
                .errorBars("", values, chances, new double[values.length], chances);
    }

    /** Categories are shown by their probabilities, with a row for each value; anything else by its means. */
    private Drawing hinton(ModelArray array) {
        int columns = Math.min(array.size(), 60);
        if (array.definitions().stream()
                .allMatch(definition -> definition.statement().law() == Law.CATEGORICAL)) {
            int origin = summaries.solution().layout().origin();
            int values = (int) Math.min(
                    MOST_CATEGORIES,
                    IntStream.range(0, columns)
                                    .mapToDouble(cell ->
                                            summaries.marginal(array, cell).quantile(0.999))
                                    .filter(Double::isFinite)
                                    .max()
                                    .orElse(origin)
                            + 1
                            - origin);
            double[] chances = IntStream.range(0, values * columns)
                    .mapToDouble(at -> summaries.probability(array, at % columns, origin + at / columns))
                    .toArray();
            return Drawing.hinton(
                    "Probabilities of " + array.name(),
                    columns,
                    chances,
                    at -> "P(" + array.label(at % columns) + " = " + (origin + at / columns) + ")");
        }
        double[] means = IntStream.range(0, array.size())
                .mapToDouble(cell -> summaries.mean(array, cell))
                .toArray();
        return Drawing.hinton(
                "Means of " + array.name(), array.dimensions()[array.dimensions().length - 1], means, array::label);
    }
}
