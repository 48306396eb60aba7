package org.missive.regression.internal.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;

/** Chooses knots that cover a cloud of points: the farthest points in turn, then moved to their clusters' medoids. */
public final class SpaceFilling {
    private static final int MOST_CANDIDATES = 4000; // distinct points; more would not move the knots
    private static final int ROUNDS = 10; // of k-means: knots need not be optimal

    private SpaceFilling() {}

    /** The distinct rows of some columns, in order, thinned evenly if there are very many. */
    public static List<double[]> candidates(List<double[]> inputs) {
        int rows = inputs.get(0).length;
        // A few hundred thousand rows show the shape of any cloud.
        int visited = Math.min(rows, 50 * MOST_CANDIDATES);
        Set<double[]> distinct = new TreeSet<>(Arrays::compare);
        for (int k = 0; k < visited; k++) {
            int row = (int) ((long) k * rows / visited);
            distinct.add(
                    inputs.stream().mapToDouble(column -> column[row] + 0.0).toArray());
        }
        List<double[]> all = List.copyOf(distinct);
        int count = Math.min(all.size(), MOST_CANDIDATES);
        Randomness jitter = new Randomness(0);
        double step = (double) all.size() / count;
        return IntStream.range(0, count)
                .mapToObj(k -> all.get((int) (k * step) + (int) (jitter.uniform() * Math.floor(step))))
                .toList();
    }

    /** Some of the candidates, which must be distinct and no fewer than the count. */
    public static List<double[]> knots(List<double[]> candidates, int count) {
        List<double[]> knots = new ArrayList<>();
        double[] gaps = Vectors.filled(candidates.size(), Double.POSITIVE_INFINITY);
        int next = 0;
        while (knots.size() < count) {
            double[] knot = candidates.get(next);
            knots.add(knot);
            Arrays.setAll(gaps, i -> Math.min(gaps[i], squaredDistance(candidates.get(i), knot)));
            for (int i = 0; i < gaps.length; i++) {
                next = gaps[i] > gaps[next] ? i : next;
            }
        }
        for (int round = 0; round < ROUNDS; round++) {
            List<List<double[]>> clusters = new ArrayList<>();
            knots.forEach(knot -> clusters.add(new ArrayList<>()));
            candidates.forEach(point -> clusters.get(nearest(knots, point)).add(point));
            for (int k = 0; k < count; k++) {
                List<double[]> cluster = clusters.get(k);
                double[] centre = new double[knots.get(k).length];
                cluster.forEach(point -> Vectors.addScaled(centre, 1.0 / cluster.size(), point));
                knots.set(k, cluster.get(nearest(cluster, centre)));
            }
        }
        return List.copyOf(knots);
    }

    private static int nearest(List<double[]> points, double[] target) {
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < points.size(); k++) {
            double distance = squaredDistance(points.get(k), target);
            if (distance < least) {
                least = distance;
                nearest = k;
            }
        }
        return nearest;
    }

    static double squaredDistance(double[] a, double[] b) {
        double sum = 0;
        for (int v = 0; v < a.length; v++) {
            sum += (a[v] - b[v]) * (a[v] - b[v]);
        }
        return sum;
    }
}
