package org.missive.models.planning;

import java.util.Collections;
import java.util.SortedMap;

/** What an agent knows within one step. The evidence maps positions of observations to positions of values. */
record Percept(Beliefs prior, SortedMap<Integer, Integer> evidence, Beliefs posterior, double surprise) {
    /** A step at which nothing has been observed yet. */
    static Percept of(Beliefs prior) {
        return new Percept(prior, Collections.emptySortedMap(), prior, 0);
    }
}
