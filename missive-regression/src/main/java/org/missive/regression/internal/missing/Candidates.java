package org.missive.regression.internal.missing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.likelihood.IncompleteRows;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.QuasiNormal;
import org.missive.core.internal.math.Randomness;
import org.missive.regression.internal.variable.Moments;

/**
 * The values that each row's missing predictors may take, with their quadrature weights. One missing number gets an
 * even grid, which can hold several modes; two or more get quasi-random points. Both are then drawn in round what a
 * rough fit finds.
 *
 * @param rows for each row its points, or null if it is complete
 */
record Candidates(MissingPredictors missing, List<@Nullable Points> rows) {
    private static final int GRID = 48; // points for one missing value, at first
    private static final int FINEST_GRID = 384; // points, after three doublings
    private static final int SCATTER = 256; // quasi-random points for a row that lacks several values
    private static final long MOST_CANDIDATES = 12_000_000; // of all rows together, which bounds their memory

    /** Below this effective number of points, a row's distribution is not resolved. */
    private static final double RESOLVED = 5;

    private static final double LEAST_PROBABILITY = 1e-6; // of a point that a finer grid must still cover

    /**
     * One row's points, in standard deviations from each column's mean; 0 or 1 for a column of two values.
     *
     * @param columns the columns that the row lacks
     */
    record Points(int[] columns, double[][] scores, double[] logWeights) {}

    static Candidates first(MissingPredictors missing) {
        Map<List<Integer>, Points> byGaps = new HashMap<>();
        List<@Nullable Points> rows = new ArrayList<>();
        for (int row = 0; row < missing.rows().rows(); row++) {
            int at = row;
            List<Integer> gaps = IntStream.range(0, missing.columns().size())
                    .filter(c -> Double.isNaN(missing.columns().get(c).values()[at]))
                    .boxed()
                    .toList();
            rows.add(
                    gaps.isEmpty()
                            ? null
                            : byGaps.computeIfAbsent(
                                    gaps,
                                    key -> broad(
                                            missing,
                                            key.stream()
                                                    .mapToInt(Integer::intValue)
                                                    .toArray())));
        }
        Candidates candidates = new Candidates(missing, rows);
        if (candidates.count() > MOST_CANDIDATES) {
            throw new BadInputException(
                    "mi()",
                    "its missing values need " + candidates.count() + " quadrature points, above the limit of "
                            + MOST_CANDIDATES + "; fit a sample of the rows, or drop the incomplete ones");
        }
        return candidates;
    }

    private static Points broad(MissingPredictors missing, int[] columns) {
        MissingPredictors.Gappy column = missing.columns().get(columns[0]);
        if (columns.length > 1) {
            return scatter(
                    missing, columns, new double[columns.length], Matrices.diagonal(Vectors.filled(columns.length, 2)));
        }
        if (column.isBinary()) {
            return new Points(columns, new double[][] {{0}, {1}}, new double[2]);
        }
        Moments moments = column.moments();
        return grid(
                columns,
                Math.min(-6, (column.lowest() - moments.mean()) / moments.sd() - 1),
                Math.max(6, (column.highest() - moments.mean()) / moments.sd() + 1),
                GRID);
    }

    private static Points grid(int[] columns, double lower, double upper, int count) {
        double step = (upper - lower) / count;
        double[][] scores = new double[count][];
        Arrays.setAll(scores, j -> new double[] {lower + (j + 0.5) * step});
        return new Points(columns, scores, Vectors.filled(count, Math.log(step)));
    }

    /** Importance sampling from a normal distribution, and from a coin for each column of two values. */
    private static Points scatter(MissingPredictors missing, int[] columns, double[] mean, double[] covariance) {
        int n = columns.length;
        boolean[] binary = new boolean[n];
        for (int c = 0; c < n; c++) {
            binary[c] = missing.columns().get(columns[c]).isBinary();
            for (int d = 0; binary[c] && d < n; d++) {
                covariance[c * n + d] = c == d ? 1 : 0;
                covariance[d * n + c] = c == d ? 1 : 0;
            }
        }
        Cholesky spread = Cholesky.of(covariance);
        double[][] scores = QuasiNormal.points(SCATTER, n, new Randomness(1));
        double[] logWeights = Vectors.filled(SCATTER, 0.5 * spread.logDeterminant() - Math.log(SCATTER));
        for (int j = 0; j < SCATTER; j++) {
            double[] white = scores[j];
            scores[j] = Vectors.along(mean, 1, spread.timesLower(white));
            for (int c = 0; c < n; c++) {
                logWeights[j] += binary[c] ? Math.log(2) : -Normal.logDensity(white[c]);
                scores[j][c] = !binary[c] ? scores[j][c] : white[c] > 0 ? 1 : 0;
            }
        }
        return new Points(columns, scores, logWeights);
    }

    private long count() {
        return rows.stream()
                .mapToLong(points -> points == null ? 1 : points.scores().length)
                .sum();
    }

    /** Each row's first candidate, followed by their number. */
    int[] starts() {
        int[] starts = new int[rows.size() + 1];
        for (int row = 0; row < rows.size(); row++) {
            Points points = rows.get(row);
            starts[row + 1] = starts[row] + (points == null ? 1 : points.scores().length);
        }
        return starts;
    }

    /** The weights, for densities of the values in their own units. */
    IncompleteRows.Completions completions() {
        int[] starts = starts();
        double[] logWeights = new double[starts[rows.size()]];
        double[] logGuesses = new double[logWeights.length];
        for (int row = 0; row < rows.size(); row++) {
            Points points = rows.get(row);
            for (int j = 0; points != null && j < points.scores().length; j++) {
                logWeights[starts[row] + j] = points.logWeights()[j];
                for (int c = 0; c < points.columns().length; c++) {
                    MissingPredictors.Gappy column = missing.columns().get(points.columns()[c]);
                    logWeights[starts[row] + j] +=
                            column.isBinary() ? 0 : Math.log(column.moments().sd());
                    logGuesses[starts[row] + j] += column.isBinary() ? 0 : Normal.logDensity(points.scores()[j][c]);
                }
            }
        }
        return new IncompleteRows.Completions(starts, logWeights, logGuesses);
    }

    /** A column's value in every candidate. */
    double[] values(int index) {
        MissingPredictors.Gappy column = missing.columns().get(index);
        DoubleStream.Builder values = DoubleStream.builder();
        for (int row = 0; row < rows.size(); row++) {
            Points points = rows.get(row);
            int c = points == null ? -1 : Arrays.binarySearch(points.columns(), index);
            for (double[] scores : points == null ? new double[1][] : points.scores()) {
                values.add(
                        c < 0
                                ? column.values()[row]
                                : column.isBinary()
                                        ? scores[c]
                                        : column.moments().mean()
                                                + column.moments().sd() * scores[c]);
            }
        }
        return values.build().toArray();
    }

    /** The share of incomplete rows whose points are too far apart for these probabilities. */
    double unresolved(double[] probabilities) {
        int[] starts = starts();
        return IntStream.range(0, rows.size())
                .filter(row -> rows.get(row) != null)
                .mapToDouble(row -> isCoarse(
                                Objects.requireNonNull(rows.get(row)),
                                Arrays.copyOfRange(probabilities, starts[row], starts[row + 1]))
                        ? 1
                        : 0)
                .average()
                .orElse(0);
    }

    private static boolean isCoarse(Points points, double[] probabilities) {
        int columns = points.columns().length;
        return points.scores().length > 2
                && Vectors.dot(probabilities, probabilities) * RESOLVED * (columns == 1 ? 1 : 8) > 1;
    }

    /** Points that lie where these probabilities do. */
    Candidates refined(double[] probabilities) {
        int[] starts = starts();
        boolean room = 2 * count() <= MOST_CANDIDATES;
        List<@Nullable Points> better = new ArrayList<>();
        for (int row = 0; row < rows.size(); row++) {
            Points points = rows.get(row);
            double[] own = Arrays.copyOfRange(probabilities, starts[row], starts[row + 1]);
            better.add(
                    points == null || own.length == 2
                            ? points
                            : points.columns().length == 1 ? trimmed(points, own, room) : gathered(points, own));
        }
        return new Candidates(missing, better);
    }

    /** The stretch that holds the probability, with a margin for the fit to move in. */
    private static Points trimmed(Points points, double[] probabilities, boolean room) {
        int[] alive = IntStream.range(0, probabilities.length)
                .filter(j -> probabilities[j] > LEAST_PROBABILITY)
                .toArray();
        double step = Math.exp(points.logWeights()[0]);
        double lower = points.scores()[alive[0]][0];
        double upper = points.scores()[alive[alive.length - 1]][0];
        double margin = step + 0.1 * (upper - lower);
        boolean wide = 2 * alive[alive.length - 1] - 2 * alive[0] > probabilities.length;
        boolean finer = room && wide && isCoarse(points, probabilities) && probabilities.length < FINEST_GRID;
        return grid(points.columns(), lower - margin, upper + margin, (finer ? 2 : 1) * probabilities.length);
    }

    /** Twice the probabilities' covariance, and a share of the points' own that grows as fewer of them count. */
    private Points gathered(Points points, double[] probabilities) {
        int n = points.columns().length;
        double[] mean = new double[n];
        double[] middle = new double[n];
        for (int j = 0; j < SCATTER; j++) {
            Vectors.addScaled(mean, probabilities[j], points.scores()[j]);
            Vectors.addScaled(middle, 1.0 / SCATTER, points.scores()[j]);
        }
        double caution = 0.3 * Vectors.dot(probabilities, probabilities) / SCATTER;
        double[] covariance = new double[n * n];
        for (int j = 0; j < SCATTER; j++) {
            double[] gap = Vectors.along(points.scores()[j], -1, mean);
            double[] own = Vectors.along(points.scores()[j], -1, middle);
            for (int at = 0; at < covariance.length; at++) {
                covariance[at] +=
                        2 * probabilities[j] * gap[at / n] * gap[at % n] + caution * own[at / n] * own[at % n];
            }
        }
        return scatter(missing, points.columns(), mean, covariance);
    }
}
