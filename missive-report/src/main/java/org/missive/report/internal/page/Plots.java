package org.missive.report.internal.page;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.Marginal;

/** Ready-made plots. Each takes a caption, axis labels and further layers like any other. */
public final class Plots {
    private static final int MOST_LABELLED = 40;
    private static final int MOST_CELLS = 64;

    private Plots() {}

    /** The positions 1, 2, …, for a series that has no others. */
    public static double[] steps(int count) {
        return IntStream.rangeClosed(1, count).asDoubleStream().toArray();
    }

    /** An objective, such as a bound, after each step of a method. */
    public static Plot trace(String title, String objective, List<Double> values) {
        double[] y = values.stream().mapToDouble(Double::doubleValue).toArray();
        Plot plot = Plot.of(title).axes("step", objective).line("", steps(y.length), y);
        return y.length <= MOST_LABELLED ? plot.points("", steps(y.length), y) : plot;
    }

    /** A density, with its central 95% shaded and its median marked. */
    public static Plot density(String title, Marginal marginal) {
        DensityCurve curve = DensityCurve.of(marginal);
        double[] marks = {marginal.quantile(0.025), marginal.quantile(0.5), marginal.quantile(0.975)};
        return Plot.of(title).layer("density", "", curve.x(), curve.height(), marks, curve.below());
    }

    /** The densities of some parameters, for {@link Section#smallPlots}. */
    public static List<Plot> densities(Map<String, ? extends Marginal> parameters, int most) {
        return parameters.entrySet().stream()
                .limit(most)
                .map(entry -> density(entry.getKey(), entry.getValue()))
                .toList();
    }

    /** Intervals, one to a row, in the order given. Beyond forty, labels show only on hovering. */
    public static Plot intervals(String title, List<Interval> intervals) {
        int[] kept = Thinning.spaced(intervals.size(), Thinning.MOST_BARS);
        List<Interval> shown = Arrays.stream(kept).mapToObj(intervals::get).toList();
        List<String> labels = shown.stream().map(Interval::label).toList();
        double[][] columns = Stream.<ToDoubleFunction<Interval>>of(
                        Interval::lower,
                        Interval::innerLower,
                        Interval::estimate,
                        Interval::innerUpper,
                        Interval::upper)
                .map(part -> shown.stream().mapToDouble(part).toArray())
                .toArray(double[][]::new);
        return Plot.of(title)
                .categories(List.of(), labels.size() <= MOST_LABELLED ? labels : List.of())
                .labelledLayer("intervals", "", labels, columns)
                .showing("evenly spaced from first to last", kept.length, intervals.size());
    }

    /** Intervals with the greatest estimate at the top. */
    public static Plot ranked(String title, List<Interval> intervals) {
        return intervals(
                title,
                intervals.stream()
                        .sorted(Comparator.comparingDouble(Interval::estimate).reversed())
                        .toList());
    }

    /** Horizontal bars, in the order given; the first forty are shown. */
    public static Plot bars(String title, List<String> labels, double[] values) {
        int shown = Math.min(MOST_LABELLED, values.length);
        return Plot.of(title)
                .categories(List.of(), labels.subList(0, shown))
                .layer("bars", "", Arrays.copyOf(values, shown))
                .showing("the first", shown, values.length);
    }

    /** A histogram whose area is 1, so that a density can be drawn over it. */
    public static Plot histogram(String title, double[] values) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        if (sorted.length == 0) {
            return Plot.of(title);
        }
        int bins = (int) Math.min(60, Math.ceil(2 * Math.cbrt(sorted.length)));
        double range = sorted[sorted.length - 1] - sorted[0];
        double width = range > 0 ? range / bins : 1;
        double[] heights = new double[bins];
        for (double value : sorted) {
            heights[Math.min(bins - 1, (int) ((value - sorted[0]) / width))] += 1 / (width * sorted.length);
        }
        double[] edges = IntStream.rangeClosed(0, bins)
                .mapToDouble(bin -> sorted[0] + bin * width)
                .toArray();
        return Plot.of(title).layer("columns", "", edges, heights);
    }

    /**
     * A surface on a grid, with contours: {@code values[i][j]} is at {@code (x[i], y[j])}, and NaN is left blank.
     * Values of both signs get a colour for each.
     */
    public static Plot heatMap(String title, double[] x, double[] y, double[][] values) {
        int[] across = Thinning.spaced(x.length, MOST_CELLS);
        int[] up = Thinning.spaced(y.length, MOST_CELLS);
        double[] cells = Arrays.stream(across)
                .mapToObj(i -> Thinning.pick(values[i], up))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return Plot.of(title).layer("cells", "", Thinning.pick(x, across), Thinning.pick(y, up), cells);
    }

    /** A matrix as colours: {@code values[row][column]}, with the first row at the top. The first forty are shown. The colours reach any further values given. */
    public static Plot matrix(
            String title, List<String> rows, List<String> columns, double[][] values, double... reached) {
        int height = Math.min(MOST_LABELLED, rows.size());
        int width = Math.min(MOST_LABELLED, columns.size());
        double[] cells = IntStream.range(0, height * width)
                .mapToDouble(k -> values[k % height][k / height])
                .toArray();
        return Plot.of(title)
                .categories(columns.subList(0, width), rows.subList(0, height))
                .layer(
                        "cells",
                        "",
                        IntStream.range(0, width).asDoubleStream().toArray(),
                        IntStream.range(0, height).asDoubleStream().toArray(),
                        cells,
                        reached)
                .showing("the first", cells.length, rows.size() * columns.size());
    }
}
