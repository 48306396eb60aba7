package org.missive.models.planning;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A distribution for each state. */
public final class Beliefs {
    private final Domains states;
    private final double[][] marginals;

    Beliefs(Domains states, double[][] marginals) {
        this.states = states;
        this.marginals = marginals;
    }

    /** The probability of each value of a state, in the order declared. */
    public Map<String, Double> of(String state) {
        int index = states.indexOf(state, "beliefs");
        return named(states.get(index), marginals[index]);
    }

    /** The probability of one value of a state. */
    public double probability(String state, String value) {
        int index = states.indexOf(state, "beliefs");
        return marginals[index][states.get(index).indexOf(value, () -> "beliefs")];
    }

    /** The most probable value of a state; of several, the first. */
    public String mostLikely(String state) {
        return Collections.max(of(state).entrySet(), Map.Entry.comparingByValue())
                .getKey();
    }

    double[][] marginals() {
        return marginals;
    }

    static Map<String, Double> named(Domain variable, double[] probabilities) {
        Map<String, Double> named = new LinkedHashMap<>();
        for (int i = 0; i < probabilities.length; i++) {
            named.put(variable.values().get(i), probabilities[i]);
        }
        return Collections.unmodifiableMap(named);
    }
}
