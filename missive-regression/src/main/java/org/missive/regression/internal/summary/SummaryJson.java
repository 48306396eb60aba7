package org.missive.regression.internal.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.json.Json;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.model.ResponseColumns;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedTerm;
import org.missive.regression.internal.posterior.SparseCoefficients;
import org.missive.regression.internal.posterior.StreamRecord;

/** The summary that programs read. */
public final class SummaryJson {
    private SummaryJson() {}

    public static String of(Fitted fitted, Map<String, Marginal> marginals) {
        List<JsonObject> parameters = new ArrayList<>();
        marginals.forEach((name, marginal) -> parameters.add(parameter(name, marginal)));
        List<JsonObject> smooths = FittedTerm.of(fitted).stream()
                .map(smooth -> new JsonObject().put("name", smooth.name()).put("edf", smooth.edf()))
                .toList();
        List<JsonObject> groups = fitted.model().terms().groupings().stream()
                .map(grouping -> new JsonObject()
                        .put("name", grouping.label())
                        .put("levels", grouping.levels().size()))
                .toList();
        List<JsonObject> inclusion = SparseCoefficients.inclusion(fitted).entrySet().stream()
                .map(entry -> new JsonObject().put("name", entry.getKey()).put("probability", entry.getValue()))
                .toList();
        FitDiagnostics account = fitted.account();
        ResponseColumns response = fitted.model().responses().get(0).columns();
        return Json.text(new JsonObject()
                .put("formula", fitted.model().formula())
                .put(
                        "family",
                        ResponseSummary.spelt(
                                fitted.model(),
                                likelihood -> likelihood.family().name()))
                .put("link", ResponseSummary.spelt(fitted.model(), likelihood -> Spelling.of(likelihood.link())))
                .put("event", response.event().orElse(null))
                .put("method", account.method())
                .put("rows", new JsonObject().put("used", account.rowsUsed()).put("dropped", account.rowsDropped()))
                .put("converged", account.outcome().converged())
                .put("objective", Spelling.of(account.objective()))
                .put("logEvidence", account.logEvidence())
                .put("warnings", account.warnings())
                .put("parameters", parameters)
                .put("smooths", smooths)
                .put("inclusion", inclusion.isEmpty() ? null : inclusion)
                .put("groups", groups)
                .put("diagnostics", DiagnosticsFormat.json(account))
                .put("stream", stream(fitted.stream()))
                .put("missing", ResponseSummary.missing(fitted)));
    }

    static JsonObject parameter(String name, Marginal marginal) {
        return new JsonObject()
                .put("name", name)
                .put("mean", marginal.mean())
                .put("sd", marginal.sd())
                .put("lower", marginal.quantile(0.025))
                .put("upper", marginal.quantile(0.975));
    }

    private static @Nullable JsonObject stream(@Nullable StreamRecord stream) {
        return stream == null
                ? null
                : new JsonObject()
                        .put("inputRows", stream.mark().rows())
                        .put("beyondRange", stream.tally().beyond())
                        .put("setAside", stream.tally().setAside())
                        .put("newGroups", stream.tally().newGroups());
    }
}
