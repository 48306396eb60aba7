package org.missive.regression.internal.check;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.Json;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.Check;
import org.missive.regression.internal.compatibility.Compatibility;

/**
 * A check's findings as text and as JSON.
 *
 * @param model what the model can be fitted by, so that no method is advised which it would refuse
 */
public record CheckSummary(Checker.Result result, String fitMethod, Compatibility model) {
    public String method() {
        return result.exact().byChains() ? "MCMC started from the fit" : "Pareto-smoothed importance sampling";
    }

    public String text() {
        TextTable table = new TextTable("", "median", "exact", "95% interval holds");
        for (Discrepancy found : result.discrepancies()) {
            double unit = (found.exact().quantile(0.9) - found.exact().quantile(0.1)) / 0.26;
            table.add(
                    found.name(),
                    TextTable.number(found.fitted().quantile(0.5), unit),
                    TextTable.number(found.exact().quantile(0.5), unit),
                    Math.round(100 * found.coverage()) + "%");
        }
        List<String> lines = table.toString().lines().toList();
        int width = lines.stream().mapToInt(String::length).max().orElseThrow();
        StringBuilder text =
                new StringBuilder("Fit:   " + fitMethod + "\nExact: " + method() + ", " + budget() + "\n\n");
        for (int k = 0; k < lines.size(); k++) {
            text.append(lines.get(k)).append(" ".repeat(width + 2 - lines.get(k).length()));
            text.append(k == 0 ? "verdict" : result.discrepancies().get(k - 1).advice())
                    .append('\n');
        }
        return text.append('\n').append(conclusion()).append('\n').toString();
    }

    private String budget() {
        double least = result.discrepancies().stream()
                .mapToDouble(Discrepancy::effectiveSize)
                .min()
                .orElse(0);
        return result.exact().draws().size() + " draws worth at least " + Math.round(least)
                + (result.exact().byChains()
                        ? ""
                        : "; Pareto k " + TextTable.fixed(result.exact().paretoShape(), 2));
    }

    private String conclusion() {
        List<String> sentences = new ArrayList<>();
        say(Check.Verdict.WRONG, "Do not trust ", sentences);
        say(Check.Verdict.ROUGH, "Take as rough ", sentences);
        if (!sentences.isEmpty()) {
            if (!fitMethod.startsWith("integrated")) {
                sentences.add("The default method is usually more accurate.");
            } else if (model.obstacle(Capability.CONDITIONAL_DRAWS).isEmpty()) {
                sentences.add("For exact draws, try --method gibbs.");
            }
        }
        say(Check.Verdict.UNDECIDED, "The run was too short to judge ", sentences);
        return sentences.isEmpty() ? "The fit agrees with the exact posterior." : String.join("\n", sentences);
    }

    private void say(Check.Verdict verdict, String opening, List<String> sentences) {
        List<String> names = result.discrepancies().stream()
                .filter(found -> found.verdict() == verdict)
                .map(Discrepancy::name)
                .toList();
        if (!names.isEmpty()) {
            sentences.add(opening + Words.list(names) + ".");
        }
    }

    public String json(boolean trusted) {
        List<JsonObject> findings = result.discrepancies().stream()
                .map(found -> new JsonObject()
                        .put("name", found.name())
                        .put("verdict", Spelling.of(found.verdict()))
                        .put("shift", found.shift())
                        .put("width", found.width())
                        .put("coverage", found.coverage())
                        .put("effectiveSize", found.effectiveSize())
                        .put("exactMean", found.exact().mean())
                        .put("exactSd", found.exact().sd()))
                .toList();
        double shape = result.exact().paretoShape();
        return Json.text(new JsonObject()
                .put("method", method())
                .put("draws", result.exact().draws().size())
                .put("paretoK", Double.isFinite(shape) ? shape : null)
                .put("trusted", trusted)
                .put("parameters", findings));
    }
}
