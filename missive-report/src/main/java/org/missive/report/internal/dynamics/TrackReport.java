package org.missive.report.internal.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.missive.core.Marginal;
import org.missive.core.internal.util.TextTable;
import org.missive.models.dynamics.Step;
import org.missive.models.dynamics.Track;
import org.missive.models.dynamics.Tracker;
import org.missive.report.internal.page.DataTable;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Section;

/** The page for a tracked series: its level, volatility layers, regimes and forecast. */
public final class TrackReport {
    private static final int RECENT = 4;
    private static final int LEAST_RECENT = 40;

    private final long first;
    private final double[] values;
    private final List<Step> steps;

    /** The series, whose first step has a given number, and the beliefs at each step and then at each forecast. */
    public TrackReport(long first, double[] values, List<Step> steps) {
        this.first = first;
        this.values = values;
        this.steps = steps;
    }

    public Page page(String column, String method, Tracker tracker, Track track, List<String> warnings) {
        Page page = opening(column, tracker.toString(), method, values.length, track.freeEnergy())
                .warnings(warnings);
        Function<Step, Marginal> level = tracker.isBinary() ? Step::observation : Step::level;
        String unit = tracker.isBinary() ? "probability" : column;
        page.section("Level")
                .plots(banded(data(column, unit, 0), "", 0, values.length, level)
                        .caption("The median with its 95% band, over the data."));
        Section volatility = page.section("Volatility");
        Section regimes = page.section("Regimes");
        for (int layer = 1; layer <= tracker.layers(); layer++) {
            int count = tracker.regimes()[layer - 1];
            if (layer < tracker.layers() || count > 1) {
                volatility.plots(volatility(layer));
            }
            if (count > 1) {
                regimes.plots(regimes(layer, count));
            }
        }
        if (steps.size() > values.length) {
            int from = Math.max(0, values.length - Math.max(LEAST_RECENT, RECENT * (steps.size() - values.length)));
            Plot plot = banded(data("Forecast", unit, from), "level", from, steps.size(), level);
            page.section("Forecast")
                    .plots((tracker.isBinary()
                                    ? plot
                                    : banded(plot, "new observation", values.length, steps.size(), Step::observation))
                            .vertical(first + values.length - 0.5)
                            .caption("95% bands. The data end at the dashed line."));
        }
        page.section("Parameters")
                .table(DataTable.ofParameters(track.parameters()))
                .note(
                        "The intervals of a filter, of lags and of transitions take the states as known, so they are too narrow.");
        return page;
    }

    /** A page with its heading and its facts. */
    static Page opening(String columns, String model, String method, int steps, double freeEnergy) {
        return new Page("Tracking", columns)
                .fact("Model", model)
                .fact("Method", method)
                .fact("Steps", Integer.toString(steps))
                .fact("Free energy", TextTable.fixed(freeEnergy, 2));
    }

    private Plot data(String title, String unit, int from) {
        return Plot.of(title)
                .wide()
                .axes("step", unit)
                .dots(places(from, values.length), Arrays.copyOfRange(values, from, values.length));
    }

    private Plot volatility(int layer) {
        Plot plot = Plot.of(layer == 1 ? "Volatility of the level" : "Volatility of layer " + layer)
                .wide()
                .axes("step", "sd of a step")
                .logY()
                .caption("The standard deviation of one step of layer " + layer + ", with its 95% band.");
        return banded(plot, "", 0, values.length, step -> step.volatility(layer));
    }

    private Plot regimes(int layer, int count) {
        Plot plot = Plot.of("Regimes of layer " + layer)
                .wide()
                .axes("step", "probability")
                .rangeY(0, 1);
        for (int k = 0; k < count; k++) {
            int regime = k;
            plot.line(
                    "regime " + (k + 1),
                    places(0, steps.size()),
                    steps.stream()
                            .mapToDouble(step -> step.regimes(layer)[regime])
                            .toArray());
        }
        return plot;
    }

    private double[] places(int from, int to) {
        return LongStream.range(first + from, first + to).asDoubleStream().toArray();
    }

    private Plot banded(Plot plot, String name, int from, int to, Function<Step, Marginal> quantity) {
        return banded(plot, name, places(from, to), t -> quantity.apply(steps.get(from + t)));
    }

    static Plot banded(Plot plot, String name, double[] places, IntFunction<Marginal> beliefs) {
        DoubleFunction<double[]> quantiles = probability -> IntStream.range(0, places.length)
                .mapToDouble(t -> beliefs.apply(t).quantile(probability))
                .toArray();
        return plot.band(name, places, quantiles.apply(0.025), quantiles.apply(0.975))
                .line(name, places, quantiles.apply(0.5));
    }
}
