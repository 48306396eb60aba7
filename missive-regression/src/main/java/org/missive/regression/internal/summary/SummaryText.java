package org.missive.regression.internal.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.missive.core.Marginal;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.ResponseColumns;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedTerm;
import org.missive.regression.internal.posterior.NamedHyperparameters;
import org.missive.regression.internal.posterior.SparseCoefficients;
import org.missive.regression.internal.term.Grouping;

/** The summary that people read. */
public final class SummaryText {
    private SummaryText() {}

    public static String of(Fitted fitted, Map<String, Marginal> parameters) {
        StringBuilder text = new StringBuilder(heading(fitted));
        TextTable table = fitted.account().objective().isEstimate()
                ? new TextTable("", "estimate", "se", "2.5%", "97.5%")
                : new TextTable("", "mean", "sd", "2.5%", "97.5%");
        BiConsumer<String, List<String>> section = (title, names) -> {
            if (!names.isEmpty()) {
                table.addLine(title);
                names.forEach(name -> table.add("  " + name, Objects.requireNonNull(parameters.get(name))));
            }
        };
        section.accept(
                "Coefficients",
                fitted.coefficients().stream().map(Coefficient::name).toList());
        List<Grouping> groupings = fitted.model().terms().groupings();
        for (int g = 0; g < groupings.size(); g++) {
            List<String> names = new ArrayList<>();
            for (Nodes.Variation variation : fitted.nodes().variations()) {
                names.addAll(variation.grouping() == g ? NamedHyperparameters.names(variation) : List.of());
            }
            Grouping grouping = groupings.get(g);
            section.accept(
                    grouping.label() + " (" + Words.count(grouping.levels().size(), "group") + ")", names);
        }
        section.accept(
                "Family",
                fitted.nodes().family().stream()
                        .map(Nodes.FamilyParameter::name)
                        .toList());
        section.accept(
                "Autoregression",
                fitted.nodes().serials().stream()
                        .flatMap(serial -> serial.names().stream())
                        .toList());
        text.append('\n').append(table);
        List<FittedTerm> smooths = FittedTerm.of(fitted);
        if (!smooths.isEmpty()) {
            TextTable curves = new TextTable("Smooths", "edf", "k");
            for (FittedTerm smooth : smooths) {
                curves.add("  " + smooth.name(), TextTable.fixed(smooth.edf(), 2), Integer.toString(smooth.size()));
            }
            text.append('\n').append(curves);
        }
        return text.append(inclusion(fitted))
                .append(DiagnosticsFormat.text(fitted.account()))
                .toString();
    }

    private static String inclusion(Fitted fitted) {
        Map<String, Double> inclusion = SparseCoefficients.inclusion(fitted);
        TextTable table = new TextTable("Not zero", "probability");
        inclusion.forEach((name, probability) -> table.add("  " + name, TextTable.fixed(probability, 2)));
        return inclusion.isEmpty() || fitted.account().objective().isEstimate() ? "" : "\n" + table;
    }

    private static String heading(Fitted fitted) {
        FitDiagnostics account = fitted.account();
        ResponseColumns response = fitted.model().responses().get(0).columns();

        return "Formula:  " + ResponseSummary.formulas(fitted.model(), "\n          ") + "\n"
                + "Family:   " + String.join("\n          ", ResponseSummary.families(fitted.model())) + "\n"
                + "Rows:     " + account.rowsUsed()
                + (account.rowsDropped() > 0 ? " used, " + account.rowsDropped() + " dropped" : "")
                + (response.weights() == null ? "" : ", weighted by " + response.weights())
                + ResponseSummary.inferred(fitted) + "\n"
                + "Method:   " + account.method() + "; "
                + (account.outcome().converged() ? "converged" : "NOT CONVERGED") + "\n"
                + (Double.isNaN(account.logEvidence())
                        ? ""
                        : account.objective().line(TextTable.fixed(account.logEvidence(), 2)));
    }
}
