package org.missive.regression.internal.posterior;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.missive.regression.Prediction;
import org.missive.regression.internal.model.OneVsOneVote;

/** A classifier's predictions: each row's class, with the decision value behind it. */
final class Classifications {
    private Classifications() {}

    private record Classified(
            double mean,
            double sd,
            double lower,
            double upper,
            boolean extrapolated,
            boolean newGroup,
            Optional<String> predictedClass)
            implements Prediction {}

    /**
     * With two classes the value is positive for the second. With more it is the winner's lead over its nearest rival.
     *
     * @param contests for each pair of classes, every row's decision value
     */
    static List<Prediction> of(List<List<Prediction>> contests, List<String> classes) {
        return IntStream.range(0, contests.get(0).size())
                .mapToObj(row -> {
                    double[] decisions = contests.stream()
                            .mapToDouble(contest -> contest.get(row).mean())
                            .toArray();
                    if (Double.isNaN(decisions[0])) {
                        return contests.get(0).get(row);
                    }
                    OneVsOneVote vote = OneVsOneVote.of(decisions, classes.size());
                    Prediction value = contests.get(vote.closest()).get(row);
                    boolean turned = classes.size() > 2 && vote.sign() < 0;
                    return new Classified(
                            turned ? -value.mean() : value.mean(),
                            value.sd(),
                            turned ? -value.upper() : value.lower(),
                            turned ? -value.lower() : value.upper(),
                            value.extrapolated(),
                            value.newGroup(),
                            Optional.of(classes.get(vote.winner())));
                })
                .toList();
    }
}
