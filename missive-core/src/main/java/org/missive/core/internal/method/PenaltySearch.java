package org.missive.core.internal.method;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;

/** Chooses the hyperparameters of penalties by any score of the solved graph, with the others held. */
public final class PenaltySearch {
    /** How far a coordinate may go from its start. A penalty then changes by a factor of 10⁷. */
    public static final double REACH = 8;

    private final Profile profile;
    private final ToDoubleFunction<State> score;
    private final double[] origin;

    private PenaltySearch(FactorGraph graph, Run start, ToDoubleFunction<State> score) {
        this.score = score;
        profile = new Profile(graph, null, start);
        origin = profile.place(start.state());
    }

    /**
     * Scans a grid along each coordinate, since criteria often have several optima, and climbs from the best point.
     *
     * @param free how many of the coordinates, the first ones, to choose
     * @param score higher is better, on the scale of a log likelihood
     */
    public static Run run(FactorGraph graph, Run start, int free, ToDoubleFunction<State> score, Progress progress) {
        PenaltySearch search = new PenaltySearch(graph, start, score);
        double[] best = new double[free];
        double highest = search.height(best);
        for (int j = 0; j < free; j++) {
            progress.report("choosing penalties", (double) j / (free + 1));
            double[] from = best;
            for (int step = -4; step <= 4; step++) {
                double[] trial = Search.nudged(from, j, step);
                double height = step == 0 ? highest : search.height(trial);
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
}
