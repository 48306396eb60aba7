package org.missive.core.internal.util;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Arrays of row numbers. */
public final class Indices {
    private Indices() {}

    /** The values at some places. */
    public static int[] pick(int[] values, int[] places) {

        int[] picked = new int[places.length];
        Arrays.setAll(picked, k -> values[places[k]]);
        return picked;
    }

    /** The values of each array at the same places. */
    public static List<int[]> pick(List<int[]> arrays, int[] places) {
        return arrays.stream().map(values -> pick(values, places)).toList();
    }

    /** The rows in order of their groups, and within a group as they were. */
    public static int[] sortedBy(int[] groups) {
        return IntStream.range(0, groups.length)
                .mapToLong(row -> (long) groups[row] << Integer.SIZE | row)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
    }
}
