package org.missive.models.internal.belief;

import java.util.stream.IntStream;

/** Sets of numbered things that can be merged. */
public final class DisjointSets {
    private final int[] leaders;

    public DisjointSets(int size) {
        leaders = IntStream.range(0, size).toArray();
    }

    public int leader(int member) {
        int at = member;
        while (leaders[at] != at) {
            leaders[at] = leaders[leaders[at]];
            at = leaders[at];
        }
        return at;
    }

    /** Merges two members' sets, and returns whether they were apart. */
    public boolean merge(int one, int other) {
        int first = leader(one);
        int second = leader(other);
        leaders[Math.max(first, second)] = Math.min(first, second);
        return first != second;
    }
}
