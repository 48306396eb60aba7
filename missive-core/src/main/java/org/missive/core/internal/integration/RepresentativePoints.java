package org.missive.core.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;

/**
 * A few points that stand for many: the many are halved again and again along the axes that matter most, one is taken
 * from each part, and these are moved to have the mean and spread of the whole.
 *
 * @param representatives one point for each part, with the part's weight
 * @param partOfPoint the part in which each of the many lies
 */
record RepresentativePoints(WeightedPoints representatives, int[] partOfPoint) {
    private static final double LEAST_VARIANCE = 1e-6; // in standard scores: keeps covariances positive

    /** Makes at most {@code count} parts, a power of two. */
    static RepresentativePoints of(WeightedPoints whole, int count, double[] importance) {
        List<List<Integer>> parts =
                List.of(IntStream.range(0, whole.points().size()).boxed().toList());
        for (int size = 1; size < count; size *= 2) {
            List<List<Integer>> halves = new ArrayList<>();
            for (List<Integer> part : parts) {
                List<Integer> sorted = sorted(whole, part, importance);
                int cut = Math.max(1, middle(whole, sorted));
                halves.add(sorted.subList(0, cut));
                halves.add(sorted.subList(cut, sorted.size()));
            }
            parts = halves.stream().filter(part -> !part.isEmpty()).toList();
        }
        int[] partOfPoint = new int[whole.points().size()];
        double[] weights = new double[parts.size()];
        List<double[]> members = new ArrayList<>();
        for (List<Integer> part : parts) {
            part.forEach(index -> partOfPoint[index] = members.size());
            weights[members.size()] = weight(whole, part);
            List<Integer> sorted = sorted(whole, part, importance);
            members.add(whole.points().get(sorted.get(Math.min(middle(whole, sorted), sorted.size() - 1))));
        }
        return new RepresentativePoints(matched(new WeightedPoints(members, weights), whole), partOfPoint);
    }

    private static double weight(WeightedPoints whole, List<Integer> part) {
        double sum = 0;
        for (int index : part) {
            sum += whole.weights()[index];
        }
        return sum;
    }

    /** How many of a sorted part's points come nearest to half its weight. */
    private static int middle(WeightedPoints whole, List<Integer> sorted) {
        double rest = 0.5 * weight(whole, sorted);
        int count = 0;
        while (count < sorted.size() - 1 && rest > 0.5 * whole.weights()[sorted.get(count)]) {
            rest -= whole.weights()[sorted.get(count++)];
        }
        return count;
    }

    private static List<Integer> sorted(WeightedPoints whole, List<Integer> part, double[] importance) {
        double total = weight(whole, part);
        double[] weights = part.stream()
                .mapToDouble(index -> whole.weights()[index] / total)
                .toArray();
        double[] variances =
                new WeightedPoints(part.stream().map(whole.points()::get).toList(), weights).variances();
        int best = 0;
        for (int j = 1; j < variances.length; j++) {
            best = importance[j] * variances[j] > importance[best] * variances[best] ? j : best;
        }
        int axis = best;
        List<Integer> sorted = new ArrayList<>(part);
        sorted.sort(Comparator.comparingDouble(index -> whole.points().get(index)[axis]));
        return sorted;
    }

    /** Matches the whole covariance where there are points enough, and otherwise the variances. */
    private static WeightedPoints matched(WeightedPoints few, WeightedPoints whole) {
        int n = whole.dimension();
        boolean full = few.points().size() >= 3 * n;
        Cholesky has = Cholesky.inPlace(full ? few.covariance(LEAST_VARIANCE) : diagonal(few));
        Cholesky wanted = Cholesky.inPlace(full ? whole.covariance(LEAST_VARIANCE) : diagonal(whole));
        double[] from = few.mean();
        double[] to = whole.mean();
        List<double[]> moved = new ArrayList<>();
        for (double[] point : few.points()) {
            double[] white = Vectors.along(point, -1, from);
            has.solveLower(white);
            moved.add(Vectors.along(to, 1, wanted.timesLower(white)));
        }
        return new WeightedPoints(moved, few.weights());
    }

    private static double[] diagonal(WeightedPoints points) {
        return Matrices.diagonal(Arrays.stream(points.variances())
                .map(variance -> variance + LEAST_VARIANCE)
                .toArray());
    }
}
