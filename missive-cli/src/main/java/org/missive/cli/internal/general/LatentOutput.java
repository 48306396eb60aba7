package org.missive.cli.internal.general;

import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import org.missive.cli.internal.common.CsvOutput;
import org.missive.core.Outcome;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.latent.IndependentComponents;
import org.missive.models.latent.LatentModel;
import org.missive.models.latent.PcaClassifier;
import org.missive.models.latent.Training;
import org.missive.report.internal.general.LatentReport;

/** A latent-variable model as text or JSON, and its results for some rows as CSV. */
final class LatentOutput {
    private LatentOutput() {}

    static List<String> warnings(LatentModel model) {
        Outcome outcome = model.training().outcome();
        return outcome.converged()
                ? List.of()
                : List.of("the fit did not converge in " + Words.count(outcome.sweeps(), "sweep")
                        + "; allow more with --sweeps");
    }

    /** A classifier's first column is written as the class's name. */
    static void rows(LatentModel model, Map<String, double[]> results, int rows, PrintWriter out) {
        CsvOutput csv = new CsvOutput(out);
        results.keySet().forEach(csv::text);
        csv.endRow();
        List<double[]> columns = List.copyOf(results.values());
        for (int row = 0; row < rows; row++) {
            for (int index = 0; index < columns.size(); index++) {
                double value = columns.get(index)[row];
                if (index > 0 || model instanceof IndependentComponents) {
                    csv.number(value);
                } else {
                    csv.text(
                            model instanceof PcaClassifier classifier
                                    ? classifier.classes().get((int) value - 1)
                                    : Words.number(value));
                }
            }
            csv.endRow();
        }
    }

    static JsonObject json(LatentModel model) {
        Training training = model.training();
        List<JsonObject> parameters = model.parameters().stream()
                .map(one -> new JsonObject()
                        .put("name", one.name())
                        .put("rows", one.rows())
                        .put("columns", one.columns())
                        .put("values", List.of(one.values())))
                .toList();
        return new JsonObject()
                .put("model", model.description())
                .put("columns", training.columns())
                .put("rows", training.rows())
                .put("converged", training.outcome().converged())
                .put("objective", training.bound())
                .put("warnings", warnings(model))
                .put("parameters", parameters);
    }

    static String text(LatentModel model) {
        Training training = model.training();
        StringBuilder text = new StringBuilder(model.description() + "\n"
                + (training.outcome().converged() ? "Converged" : "NOT CONVERGED") + " on "
                + Words.count(training.rows(), "row") + "; objective " + TextTable.fixed(training.bound(), 2) + "\n");
        for (List<String[]> cells :
                model.parameters().stream().map(LatentReport::cells).toList()) {
            TextTable table = new TextTable(cells.get(0));
            cells.stream().skip(1).forEach(table::add);
            text.append('\n').append(table);
        }
        return text.toString();
    }
}
