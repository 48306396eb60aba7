package org.missive.core.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.ChainDiagnostics;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;

/**
 * Weighted draws of some quantities from the exact posterior: by importance sampling where its weights can be relied
 * on, and otherwise by two short Markov chains.
 *
 * @param paretoShape the importance weights' tail shape; infinite if they were hopeless from the first few
 * @param byChains whether the draws are the chains', one chain after the other
 */
public record ExactDraws(List<double[]> draws, double[] weights, double paretoShape, boolean byChains) {
    /** Rough nanoseconds to spend, unless the fewest useful draws cost more. */
    private static final double BUDGET = 1.2e10;

    private static final int TASK = 50; // draws for each task: enough to hide its overhead
    private static final int CHAINS = 2; // the fewest that can be compared
    private static final double LEAST_EFFECTIVE_SHARE = 0.1; // of the draws; with less, chains do better
    private static final double MOST_PARETO_SHAPE = 0.7; // the limit of Vehtari and others for usable weights
    private static final int MOST_TASKS = 158; // with the pilot's, about 8,000 draws

    private record Weighted(double[] quantities, double logWeight) {}

    /** Draws, given the fit's own points for the hyperparameters. */
    public static ExactDraws of(
            ExactPosterior posterior,
            List<double[]> fitted,
            ExactPosterior.Quantities wanted,
            long seed,
            Workers workers) {
        Proposal proposal = Proposal.of(fitted);
        double move = posterior.coefficients().cost() + posterior.positionCost();
        IntFunction<List<Weighted>> batch = task -> weigh(posterior, proposal, wanted, new Randomness(seed + task));
        List<Weighted> weighted = new ArrayList<>();
        workers.map(2, batch).forEach(weighted::addAll);
        double shape = Double.POSITIVE_INFINITY;
        if (effectiveSize(Logistic.normalize(logWeights(weighted))) > LEAST_EFFECTIVE_SHARE * weighted.size()) {
            int tasks = (int) Math.max(8, Math.min(0.5 * BUDGET / move / TASK, MOST_TASKS));
            workers.map(tasks, task -> batch.apply(task + 2)).forEach(weighted::addAll);
            ParetoSmoothing smoothed = ParetoSmoothing.of(logWeights(weighted));
            shape = smoothed.shape();
            if (shape < MOST_PARETO_SHAPE
                    && effectiveSize(smoothed.weights()) > LEAST_EFFECTIVE_SHARE * weighted.size()) {
                return new ExactDraws(
                        weighted.stream().map(Weighted::quantities).toList(),
                        smoothed.weights(),
                        shape,
                        /* byChains= */ false);
            }
        }
        double iteration = GuidedChain.MOVES * move + 8 * posterior.positionCost();
        int iterations = (int) Math.max(200, Math.min(BUDGET / (CHAINS * iteration), 3000));
        List<double[]> draws = new ArrayList<>();
        workers.map(
                        CHAINS,
                        chain -> new GuidedChain(posterior, proposal, new Randomness(seed - 1 - chain))
                                .run(iterations, wanted))
                .forEach(draws::addAll);
        return new ExactDraws(draws, Vectors.filled(draws.size(), 1.0 / draws.size()), shape, /* byChains= */ true);
    }

    private static List<Weighted> weigh(
            ExactPosterior posterior, Proposal proposal, ExactPosterior.Quantities wanted, Randomness random) {
        List<Weighted> weighted = new ArrayList<>();
        for (int i = 0; i < TASK; i++) {
            ExactPosterior.Slice slice = posterior.slice(proposal.draw(random));
            ExactPosterior.Position position = slice == null
                    ? null
                    : posterior.at(
                            slice, random.normals(posterior.coefficients().size()));
            if (position != null && Double.isFinite(position.logDensity())) {
                double logWeight = position.logDensity()
                        - proposal.logDensity(position.slice().place());
                weighted.add(new Weighted(posterior.quantities(position, wanted), logWeight));
            }
        }
        return weighted;
    }

    private static double[] logWeights(List<Weighted> weighted) {
        return weighted.stream().mapToDouble(Weighted::logWeight).toArray();
    }

    private static double effectiveSize(double[] weights) {
        return 1 / Vectors.dot(weights, weights);
    }

    /** One quantity's marginal. */
    public Marginal marginal(int quantity) {
        return QuantileMarginal.ofWeighted(column(quantity), weights);
    }

    /** The exact probability that a quantity lies between two values. */
    public double probability(int quantity, double lower, double upper) {
        double[] column = column(quantity);
        return IntStream.range(0, column.length)
                .filter(i -> column[i] >= lower && column[i] <= upper)
                .mapToDouble(i -> weights[i])
                .sum();
    }

    /** The number of independent draws that would tell as much about a quantity. */
    public double effectiveSize(int quantity) {
        if (!byChains) {
            return effectiveSize(weights);
        }
        double[] column = column(quantity);
        double[][] chains = new double[CHAINS][];
        int length = column.length / CHAINS;
        Arrays.setAll(chains, chain -> Arrays.copyOfRange(column, chain * length, (chain + 1) * length));
        return ChainDiagnostics.of(chains).effectiveSize();
    }

    private double[] column(int quantity) {
        return draws.stream().mapToDouble(draw -> draw[quantity]).toArray();
    }
}
