package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.ColumnType;
import org.missive.regression.Link;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.regression.internal.term.FunctionalTerm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.variable.Variable;
import org.missive.report.internal.page.Plot;

/**
 * Chooses the plots of each penalized term. Any term is drawn from its basis alone: as a curve if it has one variable,
 * as a surface if it has more, and as its coefficients if it has none. One that can also place rows on its axes gets them drawn too.
 */
final class TermPlots {
    private TermPlots() {}

    /** The plots of each term, made only when asked for. */
    static List<Supplier<List<Plot>>> of(Fitted fitted, @Nullable Residuals residuals) {
        List<Supplier<List<Plot>>> plots = new ArrayList<>();
        for (Nodes.Curve curve : fitted.nodes().curves()) {
            int variables = curve.term().variables().size();
            if (variables == 1) {
                plots.add(() -> List.of(CurvePlot.of(new FittedSmooth(fitted, curve), TermRows.of(curve, residuals))));
            } else if (variables > 1) {
                plots.add(() -> SurfacePlots.of(fitted, curve, TermRows.of(curve, residuals)));
            } else {
                plots.add(() -> SparsePlots.of(fitted, curve));
            }
        }
        List<FittedSmooth> smooths = FittedSmooth.of(fitted);
        for (int k = 0; k < smooths.size(); k++) {
            FittedSmooth smooth = smooths.get(k);
            FittedSmooth first = smooths.get(k - smooth.curve().level());
            if (smooth.curve().level() > 0
                    && !fitted.model().response().likelihood().isClassifier()) {
                plots.add(() -> List.of(CurvePlot.contrast(smooth, first)));
            }
        }
        fitted.nodes().groupCurves().stream()
                .filter(curves -> fitted.model()
                        .predictor()
                        .groupings()
                        .get(curves.grouping())
                        .curves()
                        .contains(curves.curve()))
                .forEach(curves -> plots.add(() -> List.of(GroupPlots.curves(fitted, curves))));
        return plots;
    }

    /** A plot whose horizontal axis is a term's first variable, and whose vertical axis is its effect. */
    static Plot blank(Fitted fitted, String title, PenalizedTerm term) {
        String variable = term.variables().get(0);
        Plot plot = term instanceof FunctionalTerm
                ? Plot.of(title).axes("place along " + variable, effect(fitted, term) + " per unit of area")
                : Plot.of(title).axes(variable, effect(fitted, term));
        ColumnType type = fitted.model().schema().types().get(variable);
        return type != null && type.isDate() ? plot.datesX() : plot;
    }

    static String effect(Fitted fitted, PenalizedTerm term) {
        Response response = fitted.model().response();
        Link link = response.likelihood().link();
        String scale = response.likelihood().isClassifier()
                ? "the decision value"
                : link == Link.IDENTITY
                        ? response.value().label()
                        : link == Link.LOGIT
                                ? "log odds"
                                : link == Link.LOG ? "log mean" : Spelling.of(link) + " scale";
        Part part = fitted.model().part();
        Variable by = term.by();
        return "effect on " + (part.role() == Part.Role.NOISE ? "log " + part.name() : scale)
                + (by == null || by.isFactor() ? "" : " per unit of " + by.label());
    }

    static double[] grid(double[] range, int points) {
        return IntStream.range(0, points)
                .mapToDouble(i -> range[0] + (range[1] - range[0]) * i / (points - 1))
                .toArray();
    }
}
