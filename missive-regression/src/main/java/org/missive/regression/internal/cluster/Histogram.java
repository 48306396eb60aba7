package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.missive.regression.internal.variable.Ranked;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * How the rows are spread over one or more variables: a few thousand points, each with a count. They are the distinct
 * points themselves if those are so few, and otherwise the centroids of the cells of a grid. The mean of a smooth
 * function over centroids errs only by the square of a cell's width.
 */
record Histogram(List<double[]> points, long[] counts) implements Serializable {
    static final int MOST_POINTS = 4096; // sent to the driver; more would not move the knots

    /** The counts are scaled down to about this total when they are written out. */
    private static final int MOST_COPIES = 1 << 18;

    private static final Histogram TOO_MANY = new Histogram(List.of(), new long[0]);

    /** The distinct points, or null if they are too many. */
    static @Nullable Histogram ofDistinct(TrainingRows rows, TrainingRows.Summary<List<double[]>> variables) {
        Histogram whole = rows.summarize(frame -> tally(variables.of(frame)), Histogram::plus);
        return whole.points.isEmpty() ? null : whole;
    }

    private static Histogram tally(List<double[]> columns) {
        NavigableMap<double[], Long> counts = new TreeMap<>(Arrays::compare);
        for (int row = 0; row < columns.get(0).length && counts.size() <= MOST_POINTS; row++) {
            double[] point = new double[columns.size()];
            for (int v = 0; v < point.length; v++) {
                // Adding zero turns -0.0 into 0.0.
                point[v] = columns.get(v)[row] + 0.0;
            }
            counts.merge(point, 1L, Long::sum);
        }
        return of(counts);
    }

    private static Histogram of(NavigableMap<double[], Long> counts) {
        return counts.size() > MOST_POINTS
                ? TOO_MANY
                : new Histogram(
                        List.copyOf(counts.keySet()),
                        counts.values().stream().mapToLong(Long::longValue).toArray());
    }

    private Histogram plus(Histogram other) {
        NavigableMap<double[], Long> both = new TreeMap<>(Arrays::compare);
        for (Histogram part : List.of(this, other)) {
            if (part.points.isEmpty()) {
                return TOO_MANY;
            }
            IntStream.range(0, part.counts.length)
                    .forEach(k -> both.merge(part.points.get(k), part.counts[k], Long::sum));
        }
        return of(both);
    }

    /** The centroids on a grid whose cells hold equal shares of each variable's distinct values. */
    static Histogram onGrid(TrainingRows rows, TrainingRows.Summary<List<double[]>> variables, List<Ranked> axes) {
        int order = axes.size();
        int side = (int) (Math.pow(MOST_POINTS, 1.0 / order) + 1e-6);
        double[][] edges = axes.stream().map(axis -> lowerEdges(axis, side)).toArray(double[][]::new);
        double[] sums = rows.sums(frame -> cellSums(variables.of(frame), edges));
        List<double[]> points = new ArrayList<>();
        LongStream.Builder counts = LongStream.builder();
        for (int cell = 0, at = 0; at < sums.length; cell++, at += 1 + order) {
            if (sums[at] > 0) {
                double[] centroid = new double[order];
                for (int v = order - 1, rest = cell; v >= 0; rest /= edges[v--].length) {
                    centroid[v] = edges[v][rest % edges[v].length] + sums[at + 1 + v] / sums[at];
                }
                points.add(centroid);
                counts.add((long) sums[at]);
            }
        }
        return new Histogram(points, counts.build().toArray());
    }

    private static double[] lowerEdges(Ranked axis, int cells) {
        return axis.at(LongStream.range(0, cells)
                .map(k -> k * axis.count() / cells)
                .distinct()
                .toArray());
    }

    /** For each cell its count, then the sum of each variable's distance from the cell's lower edge. */
    private static double[] cellSums(List<double[]> columns, double[][] edges) {
        int order = edges.length;
        double[] sums =
                new double[Arrays.stream(edges).mapToInt(edge -> edge.length).reduce(1 + order, (a, b) -> a * b)];
        double[] distances = new double[order];
        for (int row = 0; row < columns.get(0).length; row++) {
            int cell = 0;
            for (int v = 0; v < order; v++) {
                double value = columns.get(v)[row] + 0.0;
                int found = Arrays.binarySearch(edges[v], value);
                int place = found >= 0 ? found : -found - 2;
                cell = cell * edges[v].length + place;
                distances[v] = value - edges[v][place];
            }
            sums[cell * (1 + order)]++;
            for (int v = 0; v < order; v++) {
                sums[cell * (1 + order) + 1 + v] += distances[v];
            }
        }
        return sums;
    }

    /** A column for each variable, in which every point is repeated in proportion to its count. */
    List<double[]> columns() {
        double share = Math.min(1, (double) MOST_COPIES / Arrays.stream(counts).sum());
        List<double[]> copies = new ArrayList<>();
        long reached = 0;
        for (int k = 0; k < counts.length; k++) {
            reached += counts[k];
            copies.addAll(Collections.nCopies(
                    (int) Math.max(1, Math.round(share * reached) - copies.size()), points.get(k)));
        }
        return IntStream.range(0, points.get(0).length)
                .mapToObj(v -> copies.stream().mapToDouble(point -> point[v]).toArray())
                .toList();
    }
}
