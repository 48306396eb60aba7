package org.missive.report.internal.regression;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Vectors;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.posterior.MissingValue;
import org.missive.regression.internal.posterior.NamedHyperparameters;
import org.missive.regression.internal.variable.Levels;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Thinning;

/** The sections for classes, parameters with formulas, several responses, serial errors and missing values. Those that have nothing to show stay empty, and the page leaves them out. */
final class StructurePlots {
    private static final int MOST_MISSING = 12;

    /** The share of its greatest height below which a missing value's tails are not drawn. */
    private static final double FAINT = 1e-3;

    private StructurePlots() {}

    static void add(Page page, Fit fit, FitView fitted, @Nullable Frame rows) {
        boolean sliced =
                fitted.model().predictors().size() > 1 || !fit.classes().isEmpty();
        Slices slices = rows == null || !sliced ? null : Slices.of(fitted.model(), rows);
        if (slices != null) {
            if (!fit.classes().isEmpty()) {
                ClassPlots.add(page.section("Classes"), fit, fitted.model(), slices);
            }
            page.section("Slices").plots(SlicePlots.of(fit, fitted.model(), slices));
            page.section("Trajectories").plots(TrajectoryPlots.of(fit, fitted.model(), slices));
        }
        page.section("Correlations")
                .plots(fitted.nodes().variations().stream()
                        .filter(variation -> variation.effects().size() > 2)
                        .map(variation -> correlations(fit, variation))
                        .toList());
        SerialPlots.add(page.section("Errors"), fit, fitted, rows);
        List<MissingValue> missing = fitted.missing();
        if (!missing.isEmpty()) {
            int[] shown = Thinning.spaced(missing.size(), MOST_MISSING);
            page.section("Missing values")
                    .smallPlots(Arrays.stream(shown)
                            .mapToObj(k -> missing(missing.get(k), fitted.model()))
                            .toList())
                    .note(shown.length + " of " + missing.size()
                            + " are drawn. A curve that turns can leave a value with several modes.");
        }
    }

    private static Plot correlations(Fit fit, Nodes.Variation variation) {
        List<String> effects = variation.effects();
        Iterator<String> names = NamedHyperparameters.names(variation).listIterator(effects.size());
        double[][] means = new double[effects.size()][effects.size()];
        for (int i = 0; i < means.length; i++) {
            means[i][i] = 1;
            for (int j = i + 1; j < means.length; j++) {
                means[i][j] = fit.parameter(names.next()).mean();
                means[j][i] = means[i][j];
            }
        }
        return Plots.matrix("Correlations between the effects of " + variation.group(), effects, effects, means, -1, 1)
                .wide()
                .caption("Posterior means.");
    }

    private static Plot missing(MissingValue value, RegressionModel model) {
        double[] masses = value.masses();
        if (masses.length == 2) {
            Levels levels =
                    model.predictor(value.column()).response().columns().value().levels();
            return Plots.bars(value.name(), levels == null ? List.of("0", "1") : levels.labels(), masses);
        }
        double least = FAINT * Vectors.maxAbs(masses);
        int[] seen =
                IntStream.range(0, masses.length).filter(j -> masses[j] > least).toArray();
        int[] drawn = IntStream.rangeClosed(
                        Math.max(seen[0] - 1, 0), Math.min(seen[seen.length - 1] + 1, masses.length - 1))
                .toArray();
        double[] x = Arrays.stream(drawn)
                .mapToDouble(j -> value.first() + j * value.step())
                .toArray();
        double[] density = Vectors.scaled(1 / value.step(), Thinning.pick(masses, drawn));
        return Plot.of(value.name()).band("", x, new double[x.length], density).line("", x, density);
    }
}
