package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.numerics.FiniteDifferences;

/** Chooses the hyperparameters of penalties by any score of the solved graph, with the others held. */
public final class PenaltySearch {
    /** How far a coordinate may go from its node's usual value. A penalty then changes by a factor of 10¹². */
    private static final double REACH = 14;

    private static final int GRID_REACH = 8; // steps each way, from no penalty to a full one

    private static final int MOST_ROUNDS = 30; // over all penalties; a few are usual
    private static final double LEAST_GAIN = 1e-3; // of a round, on the scale of a log likelihood
    private static final double SEARCH_TOLERANCE = 1e-9; // a gain that gives the penalties to about four figures

    private record Point(double[] moves, double logValue) {}

    private final Profile profile;
    private final ToDoubleFunction<State> score;
    private final double[] origin;

    private PenaltySearch(FactorGraph graph, Run start, int free, ToDoubleFunction<State> score) {
        this.score = score;
        profile = new Profile(graph, null, start);
        origin = profile.place(start.state());
        // The grid is not laid around the start, since that may have a variance at zero.
        System.arraycopy(profile.place(new State()), 0, origin, 0, free);
    }

    /**
     * Scans a grid along each coordinate, since criteria often have several optima, and searches from the best point.
     *
     * @param free how many of the coordinates, the first ones, to choose
     * @param score higher is better, on the scale of a log likelihood
     */
    public static Run run(FactorGraph graph, Run start, int free, ToDoubleFunction<State> score, Progress progress) {
        PenaltySearch search = new PenaltySearch(graph, start, free, score);
        double[] place = search.profile.place(start.state());
        double[] best = new double[free];
        Arrays.setAll(best, j -> move(place[j] - search.origin[j]));
        Point point = search.at(best);
        for (int j = 0; j < free; j++) {
            progress.report("choosing penalties", (double) j / (free + 1));
            point = search.bestAlong(
                    point, j, IntStream.rangeClosed(-GRID_REACH, GRID_REACH).asDoubleStream());
        }
        FiniteDifferenceOptimizer.Optimum top =
                new FiniteDifferenceOptimizer(search::logDensity).maximize(point.moves(), SEARCH_TOLERANCE);
        top = top.outcome().converged() ? top : search.felt(top);
        State state = search.solved(top.place());
        if (state == null) {
            throw new NotPositiveDefiniteException();
        }
        return new Run(state, score.applyAsDouble(state), top.trace(), top.outcome());
    }

    /** Goes on without gradients, which rounding spoils where the score is best with a variance at an extreme. */
    private FiniteDifferenceOptimizer.Optimum felt(FiniteDifferenceOptimizer.Optimum top) {
        Point point = at(top.place());
        List<Double> trace = new ArrayList<>(top.trace());
        double gain = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS && gain > LEAST_GAIN; round++) {
            double before = point.logValue();
            for (int j = 0; j < point.moves().length; j++) {
                double from = point.moves()[j];
                point = bestAlong(
                        point,
                        j,
                        DoubleStream.of(1, 0.3, 0.1, 0.03).flatMap(gap -> DoubleStream.of(from - gap, from + gap)));
            }
            gain = point.logValue() - before;
            trace.add(point.logValue());
        }
        return new FiniteDifferenceOptimizer.Optimum(
                point.moves(),
                trace,
                gain <= LEAST_GAIN
                        ? new Outcome.Converged(trace.size())
                        : new Outcome.NotConverged(trace.size(), gain));
    }

    /** The best of a point and those that have other values of one coordinate. */
    private Point bestAlong(Point from, int coordinate, DoubleStream values) {
        return values.mapToObj(value ->
                        at(FiniteDifferences.shifted(from.moves(), coordinate, value - from.moves()[coordinate])))
                .reduce(from, (best, next) -> next.logValue() > best.logValue() ? next : best);
    }

    private Point at(double[] moves) {
        return new Point(moves, logDensity(moves));
    }

    private double logDensity(double[] moves) {
        State state = solved(moves);
        double logValue = state == null ? Double.NaN : score.applyAsDouble(state);
        return Double.isNaN(logValue) ? Double.NEGATIVE_INFINITY : logValue;
    }

    private @Nullable State solved(double[] moves) {
        double[] place = origin.clone();
        for (int j = 0; j < moves.length; j++) {
            place[j] += REACH * Math.tanh(moves[j] / REACH);
        }
        return profile.solved(place, Passes.Messages.TO_LATENTS);
    }

    /** The move that carries a coordinate a given way from the origin, or nearly as far as it can go. */
    private static double move(double way) {
        double share = Math.max(-0.9, Math.min(way / REACH, 0.9));
        return 0.5 * REACH * Math.log((1 + share) / (1 - share));
    }
}
