package org.missive.models.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.Marginal;
import org.missive.core.Outcome;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.internal.unroll.ModelArray;

/** The unknown cells of a solution that are reported, as text and as JSON. */
public final class SolutionSummary {
    /** A larger array is reported only if it is asked for. */
    private static final int LARGEST_REPORTED = 1000;

    private static final int LARGEST_PRINTED = 12;
    private static final int FIRST_PRINTED = 3;
    private static final double POINT_MASS = 1e-12; // a relative spread that is only rounding

    private final Summaries summaries;
    private final Solution solution;
    private final boolean asked;
    private final List<ModelArray> arrays = new ArrayList<>();
    private final List<String> omitted = new ArrayList<>();

    /** Takes the names of the arrays that are wanted, or none for all but the largest. */
    public SolutionSummary(Summaries summaries, List<String> monitored) {
        this.summaries = summaries;
        this.solution = summaries.solution();
        this.asked = !monitored.isEmpty();
        for (ModelArray array :
                asked ? monitored.stream().distinct().map(summaries::array).toList() : summaries.unknownArrays()) {
            if (asked || cells(array).length <= LARGEST_REPORTED) {
                arrays.add(array);
            } else {
                omitted.add(array.name());
            }
        }
    }

    public Summaries summaries() {
        return summaries;
    }

    public List<ModelArray> arrays() {
        return arrays;
    }

    /** The cells of an array that are reported: the unknown ones or, if it has none, those that are known. */
    public static int[] cells(ModelArray array) {
        int[] unknown = IntStream.range(0, array.size())
                .filter(cell -> Summaries.isUnknown(array, cell))
                .toArray();
        return unknown.length > 0
                ? unknown
                : IntStream.range(0, array.size())
                        .filter(cell -> !Double.isNaN(array.value(cell)))
                        .toArray();
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(solution.warnings());
        if (!omitted.isEmpty()) {
            warnings.add("arrays of more than " + LARGEST_REPORTED + " unknowns are left out unless monitored: "
                    + Words.list(omitted));
        }
        return warnings;
    }

    /** The cells of random variables that the data give. */
    public long observed() {
        return solution.layout().definitions().stream()
                .filter(definition -> definition.statement().law() != null)
                .mapToLong(definition -> IntStream.range(0, definition.rowCount() * definition.width())
                        .filter(offset -> !Double.isNaN(definition.array().value(definition.cell(offset))))
                        .count())
                .sum();
    }

    /** What the estimate of the log evidence is. */
    public String evidenceLabel() {
        return solution.integrated().isEmpty() && solution.compiled().notBound().isEmpty()
                ? "Lower bound on the log evidence"
                : "Approximate log evidence";
    }

    public String text() {
        TextTable table = new TextTable("", "mean", "sd", "2.5%", "97.5%");
        for (ModelArray array : arrays) {
            int[] cells = cells(array);
            int shown = asked || cells.length <= LARGEST_PRINTED ? cells.length : FIRST_PRINTED;
            Arrays.stream(cells, 0, shown)
                    .forEach(cell -> add(table, array.label(cell), summaries.marginal(array, cell)));
            if (shown < cells.length) {
                table.addLine("  and " + (cells.length - shown) + " more of " + array.name());
            }
        }
        Outcome outcome = solution.run().outcome();
        return "Method: " + solution.method() + "\n"
                + (outcome.converged() ? "Converged" : "NOT CONVERGED") + " after "
                + Words.count(outcome.sweeps(), "sweep") + ", on " + Words.count(observed(), "observed value") + "\n"
                + evidenceLabel() + ": " + TextTable.fixed(solution.logEvidence(), 2) + "\n\n"
                + table;
    }

    private static void add(TextTable table, String label, Marginal marginal) {
        if (marginal.sd() <= POINT_MASS * Math.abs(marginal.mean())) {
            double value = marginal.mean();
            String only = value % 1 == 0 ? Words.number(value) : TextTable.number(value, 0.1 * Math.abs(value));
            table.add(label, only, "0", only, only);
        } else if (marginal.quantile(0.025) == marginal.quantile(0.975)) {
            String only = Words.number(marginal.quantile(0.5));
            double unit = Math.max(marginal.sd(), 0.01);
            table.add(
                    label, TextTable.number(marginal.mean(), unit), TextTable.number(marginal.sd(), unit), only, only);
        } else {
            table.add(label, marginal);
        }
    }

    /** Takes what stands for the model. The shape is that of a regression's summary. */
    public JsonObject json(String model) {
        List<JsonObject> parameters = new ArrayList<>();
        for (ModelArray array : arrays) {
            for (int cell : cells(array)) {
                Marginal marginal = summaries.marginal(array, cell);
                parameters.add(new JsonObject()
                        .put("name", array.label(cell))
                        .put("mean", marginal.mean())
                        .put("sd", marginal.sd())
                        .put("lower", marginal.quantile(0.025))
                        .put("upper", marginal.quantile(0.975)));
            }
        }
        return new JsonObject()
                .put("formula", model)
                .put("family", "bugs")
                .put("method", solution.method())
                .put("rows", new JsonObject().put("used", observed()).put("dropped", 0))
                .put("converged", solution.run().outcome().converged())
                .put("logEvidence", solution.logEvidence())
                .put("warnings", warnings())
                .put("parameters", parameters)
                .put("smooths", List.of());
    }
}
