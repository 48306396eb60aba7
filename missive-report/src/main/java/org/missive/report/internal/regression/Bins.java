package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.report.internal.page.Plot;

/** Weighted means of a noisy quantity in runs of neighbouring rows, each with two standard errors either side. */
record Bins(double[] x, double[] mean, double[] lower, double[] upper) {
    private static final int MOST = 20;

    /** One value, the weight that it has in its mean, and its variance. */
    record Item(double x, double value, double weight, double variance) {}

    /** Items with the same x stay together, and those that are not finite are left out. */
    static Bins of(Stream<Item> items) {
        List<Item> sorted = items.filter(
                        item -> item.weight() > 0 && Double.isFinite(item.value() + item.weight() + item.variance()))
                .sorted(Comparator.comparingDouble(Item::x))
                .toList();
        int size = (int) Math.ceil(sorted.size() / Math.min(MOST, Math.sqrt(sorted.size())));
        List<List<Item>> runs = new ArrayList<>();
        for (int from = 0, to = 1; to <= sorted.size(); to++) {
            boolean full = to - from >= size && sorted.size() - to >= size / 2;
            if (to == sorted.size()
                    || (full && sorted.get(to).x() > sorted.get(to - 1).x())) {
                runs.add(sorted.subList(from, to));
                from = to;
            }
        }
        double[] mean = means(runs, Item::value);
        double[] error = runs.stream()
                .mapToDouble(run -> Math.sqrt(sum(run, item -> item.weight() * item.variance())) / sum(run, item -> 1))
                .toArray();
        return new Bins(means(runs, Item::x), mean, Vectors.along(mean, -2, error), Vectors.along(mean, 2, error));
    }

    Plot addTo(Plot plot, String name) {
        return plot.errorBars(name, x, mean, lower, upper);
    }

    private static double[] means(List<List<Item>> runs, ToDoubleFunction<Item> part) {
        return runs.stream()
                .mapToDouble(run -> sum(run, part) / sum(run, item -> 1))
                .toArray();
    }

    private static double sum(List<Item> run, ToDoubleFunction<Item> part) {
        return run.stream()
                .mapToDouble(item -> item.weight() * part.applyAsDouble(item))
                .sum();
    }
}
