package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.summary.ResponseSummary;
import org.missive.report.internal.page.DataTable;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Section;

/** Lays out the report of a regression. */
public final class RegressionPage {
    private static final int MOST_DENSITIES = 24;
    private static final int MOST_PLOTS = 16;

    private RegressionPage() {}

    /** The page of a fit. Without rows, it shows all that the posterior alone can tell. */
    public static Page of(Fit fit, @Nullable Frame rows) {
        FitView fitted = FittedModel.of(fit).view();
        List<Residuals> residuals = new ArrayList<>();
        List<Supplier<List<Plot>>> terms = new ArrayList<>();
        List<String> unchecked = new ArrayList<>();
        for (Response response : fitted.model().responses()) {
            Residuals own = rows == null ? null : Residuals.of(fit, response, rows);
            if (own != null) {
                residuals.add(own);
            } else if (response.role() == Response.Role.RESPONSE) {
                unchecked.add(response.name());
            }
            response.predictors()
                    .forEach(predictor ->
                            terms.addAll(TermPlots.of(fitted, predictor, predictor.parameter() == null ? own : null)));
        }
        Page page = heading(fit, fitted);
        page.section("Summary").list(Findings.of(fit, fitted, residuals));

        DataTable sizes = new DataTable("term", "effective degrees of freedom", "basis size");
        fitted.terms()
                .forEach(term -> sizes.row(term.name(), TextTable.fixed(term.edf(), 2), Integer.toString(term.size())));
        addFirst(page.section("Smooths"), terms, "terms").table(sizes);

        boolean estimates = fitted.account().objective().isEstimate();
        Section parameters = page.section("Parameters")
                .table(estimates ? DataTable.ofEstimates(fit.parameters()) : DataTable.ofParameters(fit.parameters()));
        Map<String, Marginal> drawn = SparsePlots.withoutSpikes(fit, fitted);
        if (!drawn.isEmpty() && !estimates) {
            parameters
                    .smallPlots(Plots.densities(drawn, MOST_DENSITIES))
                    .note("Each density has its median marked and its central 95% shaded."
                            + (drawn.size() > MOST_DENSITIES ? " The first " + MOST_DENSITIES + " are drawn." : ""));
        }
        addFirst(page.section("Groups"), GroupPlots.of(fitted), "effects");

        StructurePlots.add(page, fit, fitted, rows);

        Section checks = page.section("Residuals");
        residuals.forEach(own -> ResidualPlots.add(checks, own));
        if (rows != null && !unchecked.isEmpty()) {
            checks.note("There are none for " + Words.list(unchecked) + ": they need complete rows.");
        } else if (rows == null) {
            checks.note(
                    "Rugs, residuals and calibration need rows, and a saved model holds none. To see them, use fit --report.");
        }
        addConvergence(page.section("Convergence"), fitted);
        return page;
    }

    private static Page heading(Fit fit, FitView fitted) {
        String dropped =
                fit.rowsDropped() > 0 ? String.format(Locale.ROOT, " used, %,d dropped", fit.rowsDropped()) : "";
        Page page = new Page("Regression", ResponseSummary.formulas(fitted.model(), "\n"))
                .fact("Family", String.join(" · ", ResponseSummary.families(fitted.model())));
        page.fact(
                        "Rows",
                        String.format(Locale.ROOT, "%,d", fit.rowsUsed()) + dropped + ResponseSummary.inferred(fitted))
                .fact("Method", fit.method())
                .fact("Converged", fit.outcome().converged() ? "yes" : "NO");
        if (Double.isFinite(fit.logEvidence())) {
            page.fact(fitted.account().objective().label(), TextTable.fixed(fit.logEvidence(), 2));
        }
        return page.warnings(fit.warnings());
    }

    private static Section addFirst(Section section, List<Supplier<List<Plot>>> plots, String plural) {
        section.plots(plots.stream()
                .limit(MOST_PLOTS)
                .flatMap(some -> some.get().stream())
                .toList());
        return plots.size() <= MOST_PLOTS
                ? section
                : section.note("The first " + MOST_PLOTS + " of " + plots.size() + " " + plural + " are drawn.");
    }

    private static void addConvergence(Section section, FitView fitted) {
        FitDiagnostics account = fitted.account();
        boolean checkable = !account.objective().isEstimate()
                && fitted.compatibility().obstacle(Capability.EXACT_DENSITY).isEmpty();
        String sweeps = Words.count(account.outcome().sweeps(), "sweep");
        section.prose(
                account.outcome().converged()
                        ? "The fit converged in " + sweeps + "."
                                + (checkable
                                        ? " To test the approximation against the exact posterior, use missive check."
                                        : "")
                        : "The fit stopped after " + sweeps
                                + " without converging, so the numbers on this page are not to be relied on.");
        if (account.trace().size() > 2) {
            section.plots(Plots.trace("Objective after each step", "objective", account.trace()));
        }
    }
}
