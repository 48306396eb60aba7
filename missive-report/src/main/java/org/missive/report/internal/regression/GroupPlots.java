package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.term.Effects;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.term.Product;
import org.missive.regression.internal.term.SmoothTerm;
import org.missive.regression.internal.variable.Evaluator;
import org.missive.report.internal.page.Interval;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Thinning;

/** How single groups depart from the population. */
final class GroupPlots {
    private static final int MOST_CURVES = 10;

    private GroupPlots() {}

    /** For each effect, its groups in rank order. */
    static List<Supplier<List<Plot>>> of(FitView fitted) {
        List<Supplier<List<Plot>>> plots = new ArrayList<>();
        for (Nodes.Variation variation : fitted.nodes().variations()) {
            IntStream.range(0, variation.effects().size())
                    .forEach(effect -> plots.add(() -> List.of(ranked(fitted, variation, effect))));
        }
        return plots;
    }

    /** Some groups' curves, each with its own intercept and slope. */
    static Plot curves(FitView fitted, Nodes.GroupCurves curves) {
        PenalizedTerm term = curves.curve().term();
        List<String> labels = labels(fitted, curves.grouping());
        double[] x = TermPlots.grid(term.form().basis().ranges().get(0), 120);
        int[] shown = Thinning.spaced(labels.size(), MOST_CURVES);
        Plot plot = TermPlots.blank(owner(fitted, curves), curves.name(), term).horizontal(0);
        for (int group : shown) {
            plot.line(labels.get(group), x, curve(fitted, curves, group, x));
        }
        return plot.caption(
                "Departures from the population, for " + shown.length + " of " + labels.size() + " groups.");
    }

    static double[] curve(FitView fitted, Nodes.GroupCurves curves, int group, double[] x) {
        PenalizedTerm term = curves.curve().term();
        int size = curves.curve().size();
        double[] weights = new double[term.form().basis().size()];
        for (int j = 0; j < size; j++) {
            SparseVector coefficient = SparseVector.of(
                    curves.penalty().indices()[group * size + j],
                    owner(fitted, curves).scale() * term.unit());
            term.form()
                    .penalized()
                    .get(j)
                    .addTo(weights, 0, fitted.marginal(coefficient).mean());
        }
        double[] curve = Arrays.stream(x)
                .map(at -> term.form().basis().at(new double[] {at}, 0).dot(weights))
                .toArray();
        for (Effects effects :
                owner(fitted, curves).terms().groupings().get(curves.grouping()).effects()) {
            for (Product product : effects.products()) {
                double[] column = columnAlong(product, term, x);
                if (column != null) {
                    curve = Vectors.along(
                            curve,
                            meanEffect(
                                    fitted,
                                    curves.grouping(),
                                    owner(fitted, curves).named(product.name(0)),
                                    group),
                            column);
                }
            }
        }
        return curve;
    }

    /** An effect's column at values of a curve's variable, or null if it depends on anything else. */
    private static double @Nullable [] columnAlong(Product product, PenalizedTerm term, double[] x) {
        if (product.variables().isEmpty()) {
            return Vectors.filled(x.length, 1);
        }
        if (product.size() > 1 || product.variables().size() > 1) {
            return null;
        }
        String input = term instanceof SmoothTerm smooth
                ? smooth.inputs().get(0).parts().get(0).text()
                : term.variables().get(0);
        Expression column = asColumn(product.variables().get(0).parts().get(0), input);
        Frame grid = new Frame("the grid", Map.of(input, new Column.Numbers(x)), x.length, row -> "");
        return column.columns().equals(Set.of(input)) ? new Evaluator(grid, input).finiteNumbers(column) : null;
    }

    /** An expression in which one part, such as log(x), has become a column of that name. */
    private static Expression asColumn(Expression expression, String part) {
        return expression.text().equals(part)
                ? new Expression.Name(part)
                : expression.map(inner -> asColumn(inner, part));
    }

    static Marginal effect(FitView fitted, Nodes.Variation variation, int effect, int group) {
        return fitted.marginal(SparseVector.of(
                variation.penalty().starts()[group] + effect, variation.units()[effect]));
    }

    private static double meanEffect(FitView fitted, int grouping, String name, int group) {
        return fitted.nodes().variations().stream()
                .filter(variation ->
                        variation.grouping() == grouping && variation.effects().contains(name))
                .mapToDouble(variation -> effect(
                                fitted, variation, variation.effects().indexOf(name), group)
                        .mean())
                .sum();
    }

    private static Plot ranked(FitView fitted, Nodes.Variation variation, int effect) {
        List<String> labels = labels(fitted, variation.grouping());
        List<Interval> intervals = IntStream.range(0, labels.size())
                .mapToObj(group -> Interval.of(labels.get(group), effect(fitted, variation, effect, group)))
                .toList();
        return Plots.ranked(variation.effects().get(effect) + " | " + variation.group(), intervals)
                .axes("departure from the population", "")
                .vertical(0)
                .caption("Groups in rank order: medians, with 50% and 95% intervals.");
    }

    private static List<String> labels(FitView fitted, int grouping) {
        return fitted.model().terms().groupings().get(grouping).levels().labels();
    }

    static LinearPredictor owner(FitView fitted, Nodes.GroupCurves curves) {
        return fitted.model().owner(curves.grouping(), curves.first());
    }
}
