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
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.model.OneVsOneVote;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.posterior.Fitted;

/** What the summaries say of a model's responses, whether it has one or several. */
public final class ResponseSummary {
    private ResponseSummary() {}

    /** The formulas as they were written, with a separator between them. */
    public static String formulas(RegressionModel model, String separator) {
        return Equation.parseAll(model.formula()).stream()
                .map(equation -> equation.written().text())
                .collect(Collectors.joining(separator));
    }

    /** The families in words, one line for each. */
    public static List<String> families(RegressionModel model) {
        List<String> classes = OneVsOneVote.classes(model);
        if (!classes.isEmpty()) {
            return List.of("hinge; "
                    + (classes.size() == 2
                            ? "positive values mean " + Words.quoted(classes.get(1))
                            : "a contest for each pair of " + Words.list(classes)));
        }
        Map<String, List<String>> names = new LinkedHashMap<>();
        List<Response> responses = model.principalResponses();
        for (Response response : responses) {
            FamilyAndLink likelihood = response.likelihood();
            String text = likelihood.family().name() + ", " + Spelling.of(likelihood.link()) + " link"
                    + response.columns()
                            .event()
                            .map(level -> "; the event is " + Words.quoted(level))
                            .orElse("")
                    + response.predictors().stream()
                            .flatMap(predictor -> Stream.ofNullable(predictor.parameter()))
                            .map(parameter -> "; " + parameter.name() + " has a log link"
                                    + (parameter.range().lower() == 0
                                            ? ""
                                            : " above "
                                                    + Words.number(
                                                            parameter.range().lower())))
                            .collect(Collectors.joining());
            names.computeIfAbsent(text, key -> new ArrayList<>()).add(response.name());
        }
        return names.entrySet().stream()
                .map(entry -> (responses.size() > 1 ? String.join(", ", entry.getValue()) + ": " : "") + entry.getKey())
                .toList();
    }

    /** The responses' families, or their links, with commas between them as the option has them. */
    public static String spelt(RegressionModel model, Function<FamilyAndLink, String> aspect) {
        List<String> all = model.principalResponses().stream()
                .map(response -> aspect.apply(response.likelihood()))
                .toList();
        return Set.copyOf(all).size() == 1 ? all.get(0) : String.join(",", all);
    }

    /** How many values of each predictor were inferred, to follow the count of rows. */
    public static String inferred(FitView fitted) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        fitted.missing().forEach(value -> counts.merge(value.column(), 1, Integer::sum));
        return counts.entrySet().stream()
                .map(entry -> "; " + Words.count(entry.getValue(), "value") + " of " + entry.getKey() + " inferred")
                .collect(Collectors.joining());
    }

    /** The missing values' posteriors, or null if there are none. */
    static @Nullable List<JsonObject> missing(Fitted fitted) {
        return fitted.missing().isEmpty()
                ? null
                : fitted.missing().stream()
                        .map(value -> SummaryJson.parameter(value.name(), value))
                        .toList();
    }
}
