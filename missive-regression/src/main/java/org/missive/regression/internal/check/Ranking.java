package org.missive.regression.internal.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.Json;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.Comparison;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.HeldOut;

/** Fits in order of their leave-one-out scores, the best first. */
public record Ranking(List<Ranked> entries) {
    /** The implementation of {@link Comparison.Entry}. */
    public record Ranked(
            String name,
            String formula,
            double logEvidence,
            double leaveOneOut,
            double error,
            double difference,
            double differenceError)
            implements Comparison.Entry {}

    public static Ranking of(Map<String, Fitted> fits) {
        if (fits.isEmpty()) {
            throw new BadInputException("compare", "there are no fits; give one or more");
        }
        Map.Entry<String, Fitted> best = Collections.max(
                fits.entrySet(),
                Comparator.comparingDouble(
                        fit -> scores(fit.getKey(), fit.getValue()).total()));
        HeldOut top = scores(best.getKey(), best.getValue());
        List<Ranked> entries = new ArrayList<>();
        fits.forEach((name, fit) -> {
            refuseMismatch(name, fit, best.getKey(), best.getValue());
            HeldOut own = scores(name, fit);
            entries.add(new Ranked(
                    name,
                    fit.model().formula(),
                    fit.account().objective().isEstimate()
                            ? Double.NaN
                            : fit.account().logEvidence(),
                    own.total(),
                    own.error(),
                    own.total() - top.total(),
                    own.errorOfDifference(top)));
        });
        entries.sort(Comparator.comparingDouble(entry -> -entry.leaveOneOut()));
        return new Ranking(entries);
    }

    private static HeldOut scores(String name, Fitted fit) {
        HeldOut scores = fit.account().heldOut();
        if (scores == null) {
            String remedy = "compare the log evidence in its summary";
            fit.compatibility()
                    .require(Capability.POINTWISE_SCORES, name, "so it has no leave-one-out scores; " + remedy);
            throw new BadInputException(
                    name,
                    "it has no leave-one-out scores, which a fit gets only if it sees all its rows at once; " + remedy);
        }
        return scores;
    }

    private static void refuseMismatch(String name, Fitted fit, String otherName, Fitted other) {
        String place = name + " and " + otherName;
        if (fit.account().rowsUsed() != other.account().rowsUsed()) {
            throw new BadInputException(
                    place,
                    "they were fitted to " + fit.account().rowsUsed() + " and "
                            + other.account().rowsUsed() + " rows; fit both to the rows that are complete for both");
        }
        if (scores(name, fit).fingerprint() != scores(otherName, other).fingerprint()) {
            throw new BadInputException(
                    place, "their responses differ in value or order; fit both to one file, with the same left side");
        }
        if (!discreteResponses(fit).equals(discreteResponses(other))) {
            throw new BadInputException(
                    place, "one gives probabilities and the other densities; compare families of the same kind");
        }
    }

    private static Set<String> discreteResponses(Fitted fit) {
        List<Response> responses = fit.model().principalResponses();
        return responses.stream()
                .filter(response -> response.likelihood().isDiscrete())
                .map(response -> responses.size() == 1 ? "" : response.name())
                .collect(Collectors.toSet());
    }

    public String text() {
        TextTable table = new TextTable("", "log evidence", "leave-one-out", "se", "difference", "se");
        StringBuilder formulas = new StringBuilder();
        for (Ranked entry : entries) {
            table.add(
                    entry.name(),
                    TextTable.fixed(entry.logEvidence(), 1),
                    TextTable.fixed(entry.leaveOneOut(), 1),
                    TextTable.fixed(entry.error(), 1),
                    TextTable.fixed(entry.difference(), 1),
                    TextTable.fixed(entry.differenceError(), 1));
            formulas.append(entry.name()).append(": ").append(entry.formula()).append('\n');
        }
        return formulas + "\n" + table + (entries.size() > 1 ? "\n" + conclusion() + "\n" : "");
    }

    private String conclusion() {
        List<String> close = entries.stream()
                .skip(1)
                .filter(entry -> -entry.difference() <= 2 * entry.differenceError())
                .map(Ranked::name)
                .toList();
        return entries.get(0).name() + " predicts best"
                + (close.isEmpty()
                        ? ", by more than two standard errors."
                        : ", but is within two standard errors of " + Words.list(close) + ".");
    }

    public String json() {
        List<JsonObject> models = entries.stream()
                .map(entry -> new JsonObject()
                        .put("name", entry.name())
                        .put("formula", entry.formula())
                        .put("logEvidence", entry.logEvidence())
                        .put("leaveOneOut", entry.leaveOneOut())
                        .put("error", entry.error())
                        .put("difference", entry.difference())
                        .put("differenceError", entry.differenceError()))
                .toList();
        return Json.text(new JsonObject().put("models", models));
    }
}
