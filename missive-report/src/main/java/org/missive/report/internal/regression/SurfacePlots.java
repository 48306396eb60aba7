package org.missive.report.internal.regression;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.term.MixedModelForm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Thinning;

/** A function of two variables as heat maps of its mean and its standard deviation. */
final class SurfacePlots {
    private static final int CELLS = 48;
    private static final int MOST_DOTS = 400;

    /** A cell further than this from every row, as a share of the ranges, is left blank. */
    private static final double TOO_FAR = 0.1;

    private SurfacePlots() {}

    static List<Plot> of(FitView fitted, Nodes.Curve curve, @Nullable TermRows rows) {
        PenalizedTerm term = curve.term();
        List<double[]> ranges = term.form().basis().ranges();
        double[] x = TermPlots.grid(ranges.get(0), CELLS);
        double[] y = TermPlots.grid(ranges.get(1), CELLS);
        double[] point =
                ranges.stream().mapToDouble(range -> (range[0] + range[1]) / 2).toArray();
        double unit = curve.predictor().scale() * term.unit();
        double[][] means = new double[CELLS][CELLS];
        double[][] sds = new double[CELLS][CELLS];
        for (int i = 0; i < CELLS; i++) {
            for (int j = 0; j < CELLS; j++) {
                point[0] = x[i];
                point[1] = y[j];
                Marginal value = fitted.localMarginal(MixedModelForm.shifted(
                        term.form().basis().at(point, 0), curve.place().local()));
                boolean shown = rows == null || near(point, rows, ranges);
                means[i][j] = shown ? unit * value.mean() : Double.NaN;
                sds[i][j] = shown ? unit * value.sd() : Double.NaN;
            }
        }
        String slice = point.length > 2 ? " Other variables are at the middle of their ranges." : "";
        Plot mean = Plots.heatMap(curve.name(), x, y, means)
                .caption("Colour is the " + TermPlots.effect(curve.predictor(), term) + "." + slice
                        + (rows == null ? "" : " Places far from any row are blank."));
        Plot sd = Plots.heatMap(curve.name() + ": standard deviation", x, y, sds);
        if (rows != null) {
            int[] some = Thinning.sample(rows.cases().size(), MOST_DOTS);
            sd.dots(
                            Thinning.pick(rows.inputs().get(0), some),
                            Thinning.pick(rows.inputs().get(1), some))
                    .caption(some.length < rows.cases().size() ? "Dots are some of the rows." : "Dots are the rows.");
        }
        return Stream.of(mean, sd)
                .map(plot -> plot.axes(term.variables().get(0), term.variables().get(1)))
                .toList();
    }

    private static boolean near(double[] point, TermRows rows, List<double[]> ranges) {
        double[] x = rows.inputs().get(0);
        double[] y = rows.inputs().get(1);
        double width = ranges.get(0)[1] - ranges.get(0)[0];
        double height = ranges.get(1)[1] - ranges.get(1)[0];
        return IntStream.range(0, x.length)
                .anyMatch(row -> Math.pow((x[row] - point[0]) / width, 2) + Math.pow((y[row] - point[1]) / height, 2)
                        < TOO_FAR * TOO_FAR);
    }
}
