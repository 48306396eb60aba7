package org.missive.core.internal.method;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;

/** Chooses the hyperparameters of penalties by any score of the solved graph, with the others held. */
public final class PenaltySearch {
    /** How far a coordinate may go from its node's usual value. A penalty then changes by a factor of 10¹². */
    private static final double REACH = 14;

    private static final int GRID_REACH = 8;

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
     * Scans a grid along each coordinate, since criteria often have several optima, and climbs from the best point.
     *
     * @param free how many of the coordinates, the first ones, to choose
     * @param score higher is better, on the scale of a log likelihood
     */
    public static Run run(FactorGraph graph, Run start, int free, ToDoubleFunction<State> score, Progress progress) {
        PenaltySearch search = new PenaltySearch(graph, start, free, score);
        double[] place = search.profile.place(start.state());
        double[] best = new double[free];
        Arrays.setAll(best, j -> move(place[j] - search.origin[j]));
        double highest = search.height(best);
        for (int j = 0; j < free; j++) {
            progress.report("choosing penalties", (double) j / (free + 1));
            double[] from = best;
            for (int step = -GRID_REACH; step <= GRID_REACH; step++) {
                double[] trial = Search.nudged(from, j, step - from[j]);
                double height = search.height(trial);
                if (height > highest) {
                    highest = height;
                    best = trial;
                }
            }
        }
        Search.Top top = new Search(search::height).climb(best, 1e-9);
        State state = search.solved(top.place());
        if (state == null) {
            throw new NotPositiveDefiniteException();
        }
        return new Run(state, score.applyAsDouble(state), top.trace(), top.outcome());
    }

    private double height(double[] moves) {
        State state = solved(moves);
        double height = state == null ? Double.NaN : score.applyAsDouble(state);
        return Double.isNaN(height) ? Double.NEGATIVE_INFINITY : height;
    }

    private @Nullable State solved(double[] moves) {
        double[] place = origin.clone();
        for (int j = 0; j < moves.length; j++) {
            place[j] += REACH * Math.tanh(moves[j] / REACH);
        }
        return profile.solved(place, false);
    }

    /** The move that carries a coordinate a given way from the origin, or nearly as far as it can go. */
    private static double move(double way) {
        double share = Math.max(-0.9, Math.min(way / REACH, 0.9));
        return 0.5 * REACH * Math.log((1 + share) / (1 - share));
    }
}
