package org.missive.models.internal.solve;

import org.missive.models.general.Posterior;

/** The one implementation of {@link Posterior}. Its package is exported to Missive's own modules alone. */
public final class SolvedPosterior extends Posterior {
    private final Solution solution;
    private final Summaries summaries;

    public SolvedPosterior(Solution solution) {
        this.solution = solution;
        this.summaries = new Summaries(solution);
    }

    public static SolvedPosterior of(Posterior posterior) {
        return (SolvedPosterior) posterior;
    }

    public Solution solution() {
        return solution;
    }

    public Summaries summaries() {
        return summaries;
    }
}
