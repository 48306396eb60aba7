package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.ColumnType;
import org.missive.regression.Link;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.ResponseColumns;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.regression.internal.term.FunctionalTerm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.report.internal.page.Plot;

/**
 * Chooses the plots of each penalized term. Any term is drawn from its basis alone: as a curve if it has one variable,
 * as a surface if it has more, and as its coefficients if it has none. One that can also place rows on its axes gets them drawn too.
 */
final class TermPlots {
    private TermPlots() {}

    /** The plots of each term, made only when asked for. */
    static List<Supplier<List<Plot>>> of(FitView fitted, LinearPredictor predictor, @Nullable Residuals residuals) {
        List<FittedSmooth> smooths = fitted.smooths().stream()
                .filter(smooth -> smooth.curve().predictor() == predictor)
                .toList();
        Iterator<FittedSmooth> next = smooths.iterator();
        List<Supplier<List<Plot>>> plots = new ArrayList<>();
        for (Nodes.Curve curve : fitted.nodes().curves(predictor)) {
            int variables = curve.term().variables().size();
            if (variables == 1) {
                FittedSmooth smooth = next.next();
                plots.add(() -> List.of(CurvePlot.of(fitted, smooth, TermRows.of(curve, residuals))));
            } else if (variables > 1) {
                plots.add(() -> SurfacePlots.of(fitted, curve, TermRows.of(curve, residuals)));
            } else {
                plots.add(() -> SparsePlots.of(fitted, curve));
            }
        }
        for (int k = 0; k < smooths.size(); k++) {
            FittedSmooth smooth = smooths.get(k);
            FittedSmooth first = smooths.get(k - smooth.curve().level());
            if (smooth.curve().level() > 0 && !predictor.response().likelihood().isClassifier()) {
                plots.add(() -> List.of(CurvePlot.contrast(smooth, first)));
            }
        }
        fitted.nodes().groupCurves().stream()
                .filter(curves -> GroupPlots.owner(fitted, curves) == predictor)
                .forEach(curves -> plots.add(() -> List.of(GroupPlots.curves(fitted, curves))));
        return plots;
    }

    /** A plot whose horizontal axis is a term's first variable, and whose vertical axis is its effect. */
    static Plot blank(LinearPredictor predictor, String title, PenalizedTerm term) {
        String variable = term.variables().get(0);
        Plot plot = term instanceof FunctionalTerm
                ? Plot.of(title).axes("place along " + variable, effect(predictor, term) + " per unit of area")
                : Plot.of(title).axes(variable, effect(predictor, term));
        ColumnType type = predictor.schema().types().get(variable);
        return type != null && type.isDate() ? plot.datesX() : plot;
    }

    static String effect(LinearPredictor predictor, PenalizedTerm term) {
        ResponseColumns response = predictor.response().columns();
        Link link = response.likelihood().link();
        String scale = response.likelihood().isClassifier()
                ? "the decision value"
                : link == Link.IDENTITY
                        ? response.value().label()
                        : link == Link.LOGIT
                                ? "log odds"
                                : link == Link.LOG ? "log mean" : Spelling.of(link) + " scale";

        FrozenVariable by = term.by();
        return "effect on " + (predictor.parameter() != null ? "log " + predictor.name() : scale)
                + (by == null || by.isFactor() ? "" : " per unit of " + by.label());
    }

    static double[] grid(double[] range, int points) {
        return IntStream.range(0, points)
                .mapToDouble(i -> range[0] + (range[1] - range[0]) * i / (points - 1))
                .toArray();
    }
}
