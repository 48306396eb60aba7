package org.missive.core.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.QuasiNormal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;

/**
 * Weighs quasi-random scores against their true density. A small first round tests whether the scores are normal
 * already. Each later round is fitted to the earlier ones, and all are weighed as draws from their mixture.
 */
final class ImportanceSampler {
    /** Beyond this many dimensions the weights are too uneven to help. */
    private static final int MOST_DIMENSIONS = 16;

    private static final int MOST_POINTS = 1024; // effective points: quantiles to about 1%
    private static final int MOST_ROUNDS = 4; // of adapting the proposal; more rarely help
    // Standard scores for each dimension: within the sample's noise.
    private static final double NEGLIGIBLE_DEPARTURE = 0.04;
    private static final double LEAST_EFFECTIVE_SHARE = 0.2; // of the points; with less, the proposal adapts again

    private final ToDoubleFunction<double[]> logDensity;
    private final int dimension;
    private final Randomness random;
    private final Workers workers;
    private final List<Round> rounds = new ArrayList<>();
    private final List<double[]> points = new ArrayList<>();
    private final List<Double> logValues = new ArrayList<>();

    /**
     * The result.
     *
     * @param weighted null if the density is standard normal as far as the first round can tell
     * @param logMass the log of the density's integral
     */
    record Sample(@Nullable WeightedPoints weighted, double logMass) {}

    private record Round(int count, double[] mean, Cholesky spread) {
        double logDensity(double[] point) {
            double[] white = Vectors.along(point, -1, mean);
            spread.solveLower(white);
            return -0.5 * (Vectors.dot(white, white) + spread.logDeterminant() + white.length * Normal.LOG_TWO_PI);
        }
    }

    ImportanceSampler(ToDoubleFunction<double[]> logDensity, int dimension, Randomness random, Workers workers) {
        this.logDensity = logDensity;
        this.dimension = dimension;
        this.random = random;
        this.workers = workers;
    }

    /** Whether so many evaluations are enough to be of use in this dimension. */
    static boolean isWorthwhile(int dimension, int affordable) {
        return dimension <= MOST_DIMENSIONS && affordable >= firstRound(dimension);
    }

    private static int firstRound(int dimension) {
        return Integer.highestOneBit(Math.max(32, 24 * dimension));
    }

    Sample run(int affordable) {
        addRound(firstRound(dimension), new double[dimension], Matrices.identity(dimension));
        double[] logWeights = logWeights();
        WeightedPoints weighted = new WeightedPoints(List.copyOf(points), Logistic.normalize(logWeights));
        if (departure(weighted) < NEGLIGIBLE_DEPARTURE * Math.sqrt(dimension)) {
            return new Sample(null, Logistic.logSumExp(logWeights));
        }
        int wanted = Math.min(MOST_POINTS, 32 << Math.min(dimension + 1, 10));
        int count = Integer.highestOneBit(Math.max(firstRound(dimension), Math.min(wanted, affordable)));
        // Uneven weights mean that the proposal was poor, and then a further round is worth going over the budget.
        while (rounds.size() == 1
                || (rounds.size() < MOST_ROUNDS && weighted.effectiveSize() < LEAST_EFFECTIVE_SHARE * count)) {
            double shrinkage = 2 * dimension / (2 * dimension + weighted.effectiveSize());
            double[] mean = Vectors.scaled(1 - 0.5 * shrinkage, weighted.mean());
            addRound(count, mean, weighted.covariance(shrinkage));
            logWeights = logWeights();
            weighted = new WeightedPoints(List.copyOf(points), Logistic.normalize(logWeights));
        }
        return new Sample(weighted, Logistic.logSumExp(logWeights));
    }

    /** The proposal is widened as far as costs about 15% of the effective size, so that it covers the tails. */
    private void addRound(int count, double[] mean, double[] covariance) {
        double widening = 1 + 0.4 / Math.sqrt(dimension);
        Cholesky spread = Cholesky.inPlace(Vectors.scaled(widening * widening, covariance));
        rounds.add(new Round(count, mean, spread));
        List<double[]> fresh = Arrays.stream(QuasiNormal.points(count, dimension, random))
                .map(white -> Vectors.along(mean, 1, spread.timesLower(white)))
                .toList();
        points.addAll(fresh);
        logValues.addAll(workers.map(count, i -> logDensity.applyAsDouble(fresh.get(i))));
    }

    private double[] logWeights() {
        double[] logWeights = new double[points.size()];
        double[] proposals = new double[rounds.size()];
        for (int i = 0; i < logWeights.length; i++) {
            double[] point = points.get(i);
            Arrays.setAll(
                    proposals,
                    k -> Math.log(rounds.get(k).count()) + rounds.get(k).logDensity(point));
            logWeights[i] = logValues.get(i) - Logistic.logSumExp(proposals);
        }
        if (!Double.isFinite(Logistic.logSumExp(logWeights))) {
            throw new NotPositiveDefiniteException();
        }
        return logWeights;
    }

    /** The distance, in summed absolute weight, between the first round's weights and a standard normal's. */
    private double departure(WeightedPoints weighted) {
        double[] logWeights = new double[points.size()];
        Arrays.setAll(
                logWeights,
                i -> -0.5 * Vectors.dot(points.get(i), points.get(i))
                        - rounds.get(0).logDensity(points.get(i)));
        double[] gaps = Vectors.along(weighted.weights(), -1, Logistic.normalize(logWeights));
        return Arrays.stream(gaps).map(Math::abs).sum();
    }
}
