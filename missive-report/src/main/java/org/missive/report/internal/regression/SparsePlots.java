package org.missive.report.internal.regression;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.missive.core.Marginal;
import org.missive.regression.Fit;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.FitView;
import org.missive.report.internal.page.Interval;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;

/** The coefficients inside sparse(): the largest effects, and the chances of not being zero. */
final class SparsePlots {
    private static final int MOST = 20;

    private SparsePlots() {}

    static List<Plot> of(FitView fitted, Nodes.Curve term) {
        Map<String, Marginal> effects = fitted.standardizedEffects(term);
        List<String> largest = first(
                effects.keySet(),
                name -> Math.abs(Objects.requireNonNull(effects.get(name)).mean()));
        String which = largest.size() < effects.size()
                ? "The " + largest.size() + " largest of " + effects.size()
                : "Largest first";
        Plot sizes = Plots.intervals(
                        term.name(),
                        largest.stream()
                                .map(name -> Interval.of(name, Objects.requireNonNull(effects.get(name))))
                                .toList())
                .axes(TermPlots.effect(term.predictor(), term.term()) + " of one standard deviation", "")
                .vertical(0);
        if (fitted.account().objective().isEstimate()) {
            return List.of(sizes.caption(which + ": estimates, with 50% and 95% intervals that ignore the selection."));
        }
        sizes.caption(which + ": medians, with 50% and 95% intervals.");
        Map<String, Double> inclusion = fitted.inclusion();
        if (!inclusion.keySet().containsAll(effects.keySet())) {
            return List.of(sizes);
        }
        ToDoubleFunction<String> chance = name -> inclusion.getOrDefault(name, 0.0);
        List<String> likeliest = first(effects.keySet(), chance);
        return List.of(
                sizes,
                Plots.bars(
                                term.name() + ": not zero",
                                likeliest,
                                likeliest.stream().mapToDouble(chance).toArray())
                        .axes("probability", "")
                        .caption("Correlated columns share the chance that one of them matters."));
    }

    /** The parameters that have a density to draw: a sparse coefficient's is a spike, or nearly one. */
    static Map<String, Marginal> withoutSpikes(Fit fit, FitView fitted) {
        Map<String, Marginal> parameters = new LinkedHashMap<>(fit.parameters());
        fitted.nodes()
                .curves()
                .forEach(term -> parameters
                        .keySet()
                        .removeAll(fitted.standardizedEffects(term).keySet()));
        return parameters;
    }

    private static List<String> first(Set<String> names, ToDoubleFunction<String> size) {
        return names.stream()
                .sorted(Comparator.comparingDouble(size).reversed())
                .limit(MOST)
                .toList();
    }
}
