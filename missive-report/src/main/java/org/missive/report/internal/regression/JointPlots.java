package org.missive.report.internal.regression;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.data.internal.Frame;
import org.missive.regression.DrawOptions;
import org.missive.regression.Draws;
import org.missive.regression.Fit;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.MissingValue;
import org.missive.regression.internal.posterior.NamedHyperparameters;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Thinning;

/** The plots that only a joint model has: shared correlations, autoregressions and missing values. */
final class JointPlots {
    private static final int MOST_MISSING = 12;
    private static final int LAGS = 12;
    private static final int DRAWS = 1000;

    private JointPlots() {}

    static void add(Page page, Fit fit, Fitted fitted, @Nullable Frame rows) {
        if (rows != null) {
            page.section("Slices").plots(SlicePlots.of(fit, fitted, rows));
        }
        page.section("Correlations")
                .plots(fitted.nodes().variations().stream()
                        .filter(variation -> variation.effects().size() > 1)
                        .map(variation -> correlations(fit, variation))
                        .toList());
        page.section("Errors")
                .plots(fitted.nodes().serials().stream()
                        .map(serial -> autocorrelations(fit, serial))
                        .toList());
        List<MissingValue> missing = fitted.missing();
        if (!missing.isEmpty()) {
            int[] shown = Thinning.spaced(missing.size(), MOST_MISSING);
            page.section("Missing values")
                    .smallPlots(Arrays.stream(shown)
                            .mapToObj(k -> missing(missing.get(k)))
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
        return Plots.matrix("Correlations between the effects of " + variation.group(), effects, effects, means)
                .wide()
                .caption("Posterior means.");
    }

    /** The Yule-Walker equations give each draw's autocorrelations. */
    private static Plot autocorrelations(Fit fit, Nodes.Serial serial) {
        Draws draws = fit.draws(DrawOptions.defaults().withCount(DRAWS));
        double[] first = draws.column(serial.names().get(0));
        double[] second =
                serial.names().size() > 1 ? draws.column(serial.names().get(1)) : new double[DRAWS];
        double[][] byLag = new double[LAGS + 1][DRAWS];
        for (int d = 0; d < DRAWS; d++) {
            byLag[0][d] = 1;
            byLag[1][d] = first[d] / (1 - second[d]);
            for (int lag = 2; lag <= LAGS; lag++) {
                byLag[lag][d] = first[d] * byLag[lag - 1][d] + second[d] * byLag[lag - 2][d];
            }
        }
        List<Marginal> marginals =
                Arrays.stream(byLag).skip(1).map(QuantileMarginal::ofDraws).toList();
        DoubleFunction<double[]> quantiles = p ->
                marginals.stream().mapToDouble(marginal -> marginal.quantile(p)).toArray();
        return Plot.of("Autocorrelation of the errors of " + serial.part().name())
                .axes("rows apart", "correlation")
                .horizontal(0)
                .errorBars("", Plots.steps(LAGS), quantiles.apply(0.5), quantiles.apply(0.025), quantiles.apply(0.975))
                .caption("As the model has it: medians, with 95% intervals.");
    }

    private static Plot missing(MissingValue value) {
        if (value.masses().length == 2) {
            return Plots.bars(value.name(), List.of("first value", "second value"), value.masses());
        }
        double[] x = IntStream.range(0, value.masses().length)
                .mapToDouble(j -> value.first() + j * value.step())
                .toArray();
        double[] density = Vectors.scaled(1 / value.step(), value.masses());
        return Plot.of(value.name()).band("", x, new double[x.length], density).line("", x, density);
    }
}
