package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.missive.regression.Curve;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.report.internal.page.Plot;

/** A curve with its bands, and with rows its rug and partial residuals. */
final class CurvePlot {
    /** Partial residuals that spread this many times as far as the band would flatten the curve. */
    private static final double SWAMPING = 5;

    private static final String BANDS = "95% bands: pointwise (dark) and for the whole curve at once (light).";

    private CurvePlot() {}

    static Plot of(FitView fitted, FittedSmooth smooth, @Nullable TermRows rows) {
        PenalizedTerm term = smooth.curve().term();
        double[] x = grid(smooth);
        List<Curve.Point> band = smooth.band(0.95, x);

        double[] lower = column(band, Curve.Point::simultaneousLower);
        double[] upper = column(band, Curve.Point::simultaneousUpper);
        Plot plot =
                TermPlots.blank(smooth.curve().predictor(), smooth.name(), term).horizontal(0);
        if (smooth.curve().predictor().response().likelihood().isClassifier()) {
            return plot.line("", x, column(band, Curve.Point::mean));
        }
        String caption = BANDS;
        if (rows != null) {
            caption += addResiduals(
                    plot.rug(rows.inputs().get(0)),
                    partialResiduals(fitted, smooth, rows),
                    rows.readable(),
                    range(DoubleStream.concat(Arrays.stream(lower), Arrays.stream(upper))));
        }
        return banded(plot, x, band).caption(caption);
    }

    /** The difference between the curves of two levels of a factor, with the factor's own effect. */
    static Plot contrast(FittedSmooth smooth, FittedSmooth baseline) {
        Curve difference = smooth.minus(baseline);
        double[] x = grid(smooth);
        Plot plot = TermPlots.blank(
                        smooth.curve().predictor(),
                        difference.name(),
                        smooth.curve().term())
                .horizontal(0);
        return banded(plot, x, difference.band(0.95, x))
                .caption("The contrast of two levels, their intercepts included. " + BANDS);
    }

    private static double[] grid(FittedSmooth smooth) {
        return smooth.grid(Math.max(150, Math.min(600, 4 * smooth.curve().term().size())));
    }

    private static Plot banded(Plot plot, double[] x, List<Curve.Point> band) {
        return plot.band(
                        "",
                        "simultaneous",
                        x,
                        column(band, Curve.Point::simultaneousLower),
                        column(band, Curve.Point::simultaneousUpper))
                .band("", "pointwise", x, column(band, Curve.Point::lower), column(band, Curve.Point::upper))
                .line("", x, column(band, Curve.Point::mean));
    }

    private static double[] column(List<Curve.Point> band, ToDoubleFunction<Curve.Point> part) {
        return band.stream().mapToDouble(part).toArray();
    }

    /** Each row's value of the curve, plus what the whole model leaves unexplained. */
    static List<Bins.Item> partialResiduals(FitView fitted, FittedSmooth smooth, TermRows rows) {
        double[] x = rows.inputs().get(0);
        double[] grid = smooth.grid(2000);
        double[] curve = Arrays.stream(grid)
                .map(at -> fitted.localMarginal(smooth.weights(at, 0)).mean())
                .toArray();
        List<Bins.Item> items = new ArrayList<>();
        for (int i = 0; i < x.length; i++) {
            double place = (x[i] - grid[0]) / (grid[1] - grid[0]);
            int left = (int) Math.max(0, Math.min(grid.length - 2, place));
            double value = curve[left] + (place - left) * (curve[left + 1] - curve[left]);
            Residuals.Case row = rows.cases().get(i);
            double multiplier = rows.multipliers()[i];
            double precision = row.precision() * multiplier * multiplier;
            items.add(new Bins.Item(x[i], value + row.working() / multiplier, precision, 1 / precision));
        }
        return items;
    }

    private static String addResiduals(Plot plot, List<Bins.Item> items, boolean readable, double bandRange) {
        double[] values = items.stream().mapToDouble(Bins.Item::value).toArray();
        if (readable && range(Arrays.stream(values)) < SWAMPING * bandRange) {
            plot.dots(items.stream().mapToDouble(Bins.Item::x).toArray(), values);
            return " Dots are partial residuals.";
        }
        Bins.of(items.stream()).addTo(plot, "mean partial residual");
        return " Bars are ± 2 standard errors.";
    }

    private static double range(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted[sorted.length - 1] - sorted[0];
    }
}
