package org.missive.regression.internal.training;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.data.internal.Column;

/**
 * Which groupings are eliminated, and the order of rows that this needs. The largest grouping goes first. A grouping
 * that it is nested in follows if it is large too, and so on outwards; the rest stay in the dense root. A second grouping
 * that is crossed with the first and too large for the root is eliminated as well, by conjugate gradients.
 */
public final class Nesting {
    /** A grouping with fewer coefficients than this is cheaper in the root. */
    static final int WORTH_ELIMINATING = 48;

    /** A crossed grouping with more coefficients than this would make a dense root too slow. */
    static final int TOO_LARGE_FOR_THE_ROOT = 3000;

    private final List<Column.Labels> groups;
    private final List<Integer> chain = new ArrayList<>();
    private final int @Nullable [] order;
    private final boolean crossed;

    /**
     * Chooses the chain.
     *
     * @param sizes each grouping's number of coefficients
     */
    Nesting(List<Column.Labels> groups, long[] sizes, int leastOuterSize) {
        this.groups = groups;
        List<Integer> largestFirst = new ArrayList<>();
        for (int g = 0; g < sizes.length; g++) {
            largestFirst.add(g);
        }
        largestFirst.sort(Comparator.comparingLong(g -> -sizes[g]));
        for (int g : largestFirst) {
            if (chain.isEmpty() || (sizes[g] >= leastOuterSize && isNested(chain.get(chain.size() - 1), g))) {
                chain.add(g);
            }
        }
        crossed = sizes.length > 1
                && !chain.contains(largestFirst.get(1))
                && sizes[largestFirst.get(1)] > TOO_LARGE_FOR_THE_ROOT;
        if (crossed) {
            chain.subList(1, chain.size()).clear();
            chain.add(largestFirst.get(1));
        }
        int[] sorted = null;
        for (int g : crossed ? chain.subList(0, 1) : chain) {
            sorted = sortBy(groups.get(g), sorted);
        }
        order = sorted;
    }

    public List<Integer> chain() {
        return List.copyOf(chain);
    }

    /** How the eliminated groupings lie to each other. */
    public enum Kind {
        NESTED,
        CROSSED;

        public static Kind of(BlockPattern pattern) {
            return pattern.isCrossed() ? CROSSED : NESTED;
        }
    }

    public Kind kind() {
        return crossed ? Kind.CROSSED : Kind.NESTED;
    }

    /** The rows, with each eliminated group's adjacent; null if any order will do. */
    public int @Nullable [] order() {
        return order;
    }

    private boolean isNested(int inner, int outer) {
        int[] innerCodes = groups.get(inner).codes();
        int[] outerCodes = groups.get(outer).codes();
        int[] parentPlusOne = new int[groups.get(inner).levels().size()];
        for (int row = 0; row < innerCodes.length; row++) {
            int known = parentPlusOne[innerCodes[row]];
            if (known != 0 && known != outerCodes[row] + 1) {
                return false;
            }
            parentPlusOne[innerCodes[row]] = outerCodes[row] + 1;
        }
        return true;
    }

    /** A stable counting sort. */
    private static int[] sortBy(Column.Labels key, int @Nullable [] before) {
        int[] codes = key.codes();
        int[] next = new int[key.levels().size() + 1];
        for (int code : codes) {
            next[code + 1]++;
        }
        for (int level = 1; level < next.length; level++) {
            next[level] += next[level - 1];
        }
        int[] sorted = new int[codes.length];
        for (int i = 0; i < codes.length; i++) {
            int row = before == null ? i : before[i];
            sorted[next[codes[row]]++] = row;
        }
        return sorted;
    }
}
