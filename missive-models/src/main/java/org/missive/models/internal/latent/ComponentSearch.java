package org.missive.models.internal.latent;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.math.Randomness;
import org.missive.models.general.InferOptions;
import org.missive.models.general.Posterior;

/**
 * Finds how many components a mixture needs. Message passing empties most spare ones, but leaves some sharing a cluster,
 * so each is then deleted in turn, or split while there is room, and a move is kept if it raises the bound.
 */
public final class ComponentSearch<T extends ComponentSearch.Trial> {
    private static final int MOST_ROWS = 10_000; // sampled for the search; the last fit has them all
    private static final int TRIAL_SWEEPS = 60; // enough to tell whether a move raises the bound
    private static final int MOST_MOVES = 150; // bounds the search's cost

    /** The cost of one sweep, summed over all moves. */
    private static final double BUDGET = 2e7;

    private final Scaled data;
    private final Fitter<T> fitter;
    private final InferOptions brief;
    private final Randomness random;
    private int moves;

    /** A fit with a fixed number of components, in scaled units. */
    public interface Trial {
        Posterior posterior();

        Gaussians components();
    }

    /** Fits from labels that use every value up to their largest. */
    public interface Fitter<T> {
        T fit(Scaled data, int[] labels, InferOptions options);
    }

    private ComponentSearch(Scaled data, Fitter<T> fitter, InferOptions options, Randomness random) {
        this.data = data;
        this.fitter = fitter;
        this.brief = options.withMostSweeps(TRIAL_SWEEPS).withTolerance(0.05).withProgress(Progress.SILENT);
        this.random = random;
    }

    /** The search runs on at most 10,000 of the rows, and the last fit on all. Takes the cost of one row under one component. */
    public static <T extends Trial> T run(Scaled data, int most, double cost, Fitter<T> fitter, InferOptions given) {
        if (most < 1) {
            throw new BadInputException("the number of components", "it must be at least 1, not " + most);
        }
        InferOptions options = given.withRestarts(1)
                .withIntegration(false)
                .withTolerance(given.tolerance().orElse(Scaled.tolerance(data.values())));
        if (most == 1) {
            return fitter.fit(data, new int[data.rows()], options);
        }
        Randomness random = new Randomness(given.seed());
        ComponentSearch<T> search = new ComponentSearch<>(data.thinned(MOST_ROWS, random), fitter, options, random);
        T best = Stream.generate(() -> search.search(Math.min(most, data.rows()), cost))
                .limit(given.restarts().orElse(1))
                .max(Comparator.comparingDouble(ComponentSearch::score))
                .orElseThrow();
        return fitter.fit(data, labels(data, best.components(), -1), options);
    }

    /** The bound covers one of the equivalent numberings of the components. */
    private static double score(Trial trial) {
        return trial.posterior().objective() + LogGamma.value(trial.components().count() + 1);
    }

    /** Each row's likeliest component, leaving out one or, given -1, none. */
    private static int[] labels(Scaled data, Gaussians components, int deleted) {
        return StartingValues.compact(IntStream.range(0, data.rows())
                .map(row -> {
                    double[] logs = components.logDensities(data.row(row));
                    if (deleted >= 0) {
                        logs[deleted] = Double.NEGATIVE_INFINITY;
                    }
                    return Runs.largest(logs);
                })
                .toArray());
    }

    private T search(int most, double cost) {
        T best = fitter.fit(data, StartingValues.clusters(data, most, random), brief);
        best = fitter.fit(data, labels(data, best.components(), -1), brief);
        moves = (int) Math.max(
                most,
                Math.min(
                        MOST_MOVES,
                        BUDGET / (cost * data.rows() * best.components().count())));
        for (T better = move(best, most); better != null; better = move(best, most)) {
            best = better;
        }
        return best;
    }

    private @Nullable T move(T from, int most) {
        int count = from.components().count();
        for (int move = count > 1 ? 0 : count; move < (count < most ? 2 : 1) * count && moves-- > 0; move++) {
            T next = fitter.fit(
                    data,
                    move < count ? labels(data, from.components(), count - 1 - move) : split(from, move - count),
                    brief);
            if (next.components().count() != count && score(next) > score(from)) {
                return next;
            }
        }
        return null;
    }

    private int[] split(T from, int component) {
        int[] labels = labels(data, from.components(), -1);
        int[] members = IntStream.range(0, labels.length)
                .filter(row -> labels[row] == component)
                .toArray();
        int[] halves = StartingValues.clusters(
                new Scaled(
                        Arrays.stream(members)
                                .mapToObj(data::row)
                                .flatMapToDouble(Arrays::stream)
                                .toArray(),
                        data.centres(),
                        data.scales()),
                2,
                random);
        int fresh = StartingValues.count(labels);
        IntStream.range(0, members.length).filter(at -> halves[at] == 1).forEach(at -> labels[members[at]] = fresh);
        return StartingValues.compact(labels);
    }
}
