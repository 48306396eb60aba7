package org.missive.models.planning;

import java.util.Arrays;
import java.util.List;

/** One step of the world: a transition for each state, a likelihood for each observation, and the preferences. */
record Slice(
        Domain actions,
        Domains states,
        Domains observations,
        List<Conditional> transitions,
        List<Conditional> likelihoods,
        List<Preference> preferences) {

    /** Zeroed room for a marginal of each state. */
    double[][] blankStates() {
        return blank(states);
    }

    double[][] blankObservations() {
        return blank(observations);
    }

    private static double[][] blank(Domains variables) {
        double[][] marginals = new double[variables.count()][];
        Arrays.setAll(marginals, i -> new double[variables.get(i).size()]);
        return marginals;
    }
}
