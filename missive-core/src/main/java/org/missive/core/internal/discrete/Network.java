package org.missive.core.internal.discrete;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The shape of a discrete model: how many values each variable takes, and which variables each factor reads. A
 * factor's table lists its scope's joint values with the last variable changing fastest. The numbers are kept apart, in
 * {@link LogTables}, so that work done on the shape serves any of them.
 */
public final class Network {
    private static final int MOST_ENTRIES = 1 << 30; // of one table: about the largest array

    private final int[] sizes;
    private final int[][] scopes;
    private final int[] entries;

    public Network(int[] sizes, List<int[]> scopes) {
        this.sizes = sizes.clone();
        this.scopes = scopes.stream().map(int[]::clone).toArray(int[][]::new);
        this.entries = new int[this.scopes.length];
        if (Arrays.stream(sizes).anyMatch(size -> size < 1)) {
            throw new IllegalArgumentException("a variable has no values");
        }
        int[] lastReader = new int[sizes.length];
        Arrays.fill(lastReader, -1);
        for (int factor = 0; factor < entries.length; factor++) {
            for (int variable : this.scopes[factor]) {
                if (lastReader[variable] == factor) {
                    throw new IllegalArgumentException("factor " + factor + " reads variable " + variable + " twice");
                }
                lastReader[variable] = factor;
            }
            double count = jointValues(this.scopes[factor]);
            if (count > MOST_ENTRIES) {
                throw new IllegalArgumentException("factor " + factor + " has " + count + " entries");
            }
            entries[factor] = (int) count;
        }
    }

    public int variables() {
        return sizes.length;
    }

    public int factors() {
        return scopes.length;
    }

    /** The number of values of a variable. */
    public int size(int variable) {
        return sizes[variable];
    }

    /** The variables that a factor reads. The array is shared: do not change it. */
    public int[] scope(int factor) {
        return scopes[factor];
    }

    /** The length of a factor's table. */
    public int entries(int factor) {
        return entries[factor];
    }

    /** The number of joint values of some variables, as a double because it may be vast. */
    public double jointValues(int[] variables) {
        double count = 1;
        for (int variable : variables) {
            count *= sizes[variable];
        }
        return count;
    }

    /** The place in a factor's table that values of all the variables select. */
    public int entry(int factor, int[] values) {
        int entry = 0;
        for (int variable : scopes[factor]) {
            entry = entry * sizes[variable] + values[variable];
        }
        return entry;
    }

    /** Whether the graph of variables and factors is free of loops, which makes plain sum-product exact. */
    public boolean isForest() {
        int[] leader = IntStream.range(0, sizes.length).toArray();
        for (int[] scope : scopes) {
            for (int i = 1; i < scope.length; i++) {
                int first = find(leader, scope[0]);
                int other = find(leader, scope[i]);
                if (first == other) {
                    return false;
                }
                leader[other] = first;
            }
        }
        return true;
    }

    private static int find(int[] leader, int start) {
        int at = start;
        while (leader[at] != at) {
            leader[at] = leader[leader[at]];
            at = leader[at];
        }
        return at;
    }
}
