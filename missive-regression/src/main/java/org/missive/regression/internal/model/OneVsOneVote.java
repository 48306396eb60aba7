package org.missive.regression.internal.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.missive.core.internal.linalg.Vectors;

/**
 * The outcome of a classifier's contests, one for each pair of classes in order.
 *
 * @param winner the class with the most wins; of several, the one whose worst contest went best
 * @param closest the winner's worst contest
 * @param sign what turns that contest's decision value into the winner's lead
 */
public record OneVsOneVote(int winner, int closest, int sign) {

    /** Counts decision values, each positive where its contest's later class wins. */
    public static OneVsOneVote of(double[] decisions, int classes) {
        int[] wins = new int[classes];
        double[] worst = Vectors.filled(classes, Double.POSITIVE_INFINITY);
        OneVsOneVote[] votes = new OneVsOneVote[classes];
        for (int a = 0, k = 0; a < classes; a++) {
            for (int b = a + 1; b < classes; b++, k++) {
                wins[decisions[k] > 0 ? b : a]++;
                for (OneVsOneVote side : List.of(new OneVsOneVote(a, k, -1), new OneVsOneVote(b, k, 1))) {
                    if (!(side.sign * decisions[k] >= worst[side.winner])) {
                        worst[side.winner] = side.sign * decisions[k];
                        votes[side.winner] = side;
                    }
                }
            }
        }
        return Collections.max(
                Arrays.asList(votes),
                Comparator.<OneVsOneVote>comparingInt(one -> wins[one.winner])
                        .thenComparingDouble(one -> worst[one.winner]));
    }

    /** A classifier's classes in order; none for any other model. */
    public static List<String> classes(RegressionModel model) {
        return model.responses().stream()
                .filter(response -> response.role() == Response.Role.CONTEST)
                .flatMap(response ->
                        Objects.requireNonNull(response.columns().value().levels()).labels().stream())
                .distinct()
                .toList();
    }
}
