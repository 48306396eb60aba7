package org.missive.regression;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.BadInputException;
import org.missive.regression.internal.check.Ranking;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedModel;

/** Fits to the same responses, ranked by how well each predicts a row from the other rows. It is immutable. */
public final class Comparison {
    /** One fit's scores. */
    public interface Entry {
        /** Returns the name that the fit was given. */
        String name();

        /** Returns {@link Fit#logEvidence()}. */
        double logEvidence();

        /** Returns the sum over rows of the log density of each response given all the others. Higher is better. */
        double leaveOneOut();

        /** Returns the standard error of that sum. */
        double error();

        /** Returns that sum less the best fit's. */
        double difference();

        /** Returns the standard error of the difference, which pairs the rows. */
        double differenceError();
    }

    private final Ranking ranking;

    private Comparison(Ranking ranking) {
        this.ranking = ranking;
    }

    /**
     * Compares named fits, without fitting anything again.
     *
     * @throws BadInputException if they are not fits to the same rows and responses
     */
    public static Comparison of(Map<String, Fit> fits) {
        Map<String, Fitted> opened = new LinkedHashMap<>();
        fits.forEach((name, fit) -> opened.put(name, FittedModel.of(fit).fitted()));
        return new Comparison(Ranking.of(opened));
    }

    /** Returns the fits' scores, the best first. */
    public List<Entry> entries() {
        return List.copyOf(ranking.entries());
    }

    /** Returns what the command line prints. */
    public String summary() {
        return ranking.text();
    }

    /** Returns the comparison as one JSON object. */
    public String toJson() {
        return ranking.json();
    }
}
