package org.missive.models.internal.belief;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.PatternBuilder;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Ints;

/**
 * An order of elimination for a sparse precision, by minimum degree. Entries with the same neighbours go as one block;
 * entries tied to very many others, and whatever is left once it is dense, make the root.
 *
 * @param columns each entry's column in the pattern
 */
record Sparsity(BlockPattern pattern, int[] columns) {
    private static final int LARGEST_ROOT = 6000; // order: a dense factor then takes seconds
    private static final long MOST_ENTRIES = 150_000_000; // of the factor: about a gigabyte
    private static final int DENSE_DEGREE = 60; // neighbours, from which a dense root is quicker

    /** Null if the factor would be too large. Each list of neighbours is sorted. */
    static @Nullable Sparsity of(int[][] neighbours, boolean rooted) {
        int size = neighbours.length;
        Ordering ordering = new Ordering(neighbours, rooted ? (int) Math.max(40, 10 * Math.sqrt(size)) : size);
        if (!ordering.eliminate(rooted) || size - ordering.order.size() > LARGEST_ROOT) {
            return null;
        }
        Ints order = ordering.order;
        int eliminated = order.size();
        ordering.firstColumns.add(eliminated);
        IntStream.range(0, size).filter(entry -> !ordering.gone[entry]).forEach(order::add);
        int[] columns = new int[size];
        IntStream.range(0, size).forEach(column -> columns[order.get(column)] = column);
        PatternBuilder builder = new PatternBuilder(ordering.firstColumns.toArray(), size - eliminated);
        for (int column = 0; column < eliminated; column++) {
            for (int neighbour : neighbours[order.get(column)]) {
                builder.tie(column, columns[neighbour]);
            }
        }
        return new Sparsity(builder.build(), columns);
    }

    double get(BlockMatrix matrix, int one, int other) {
        return matrix.get(Math.min(columns[one], columns[other]), Math.max(columns[one], columns[other]));
    }

    void add(BlockMatrix matrix, int one, int other, double value) {
        matrix.add(Math.min(columns[one], columns[other]), Math.max(columns[one], columns[other]), value);
    }

    /** Factors a matrix, overwriting it. */
    BlockFactor factor(BlockMatrix matrix) {
        return new BlockFactor(matrix, new double[matrix.root().length], RootTransform.identity(pattern.rootSize()));
    }

    double[] toColumns(double[] byEntry) {
        double[] byColumn = new double[byEntry.length];
        Columns.scatter(byColumn, columns, byEntry, byEntry.length);
        return byColumn;
    }

    /** The graph as elimination changes it. */
    private static final class Ordering {
        private final int[][] live;
        private final boolean[] gone;
        private final Ints order = new Ints();
        private final Ints firstColumns = new Ints();

        /** Entries by degree. One whose degree has changed is left where it was, and passed over. */
        private final List<Ints> buckets = new ArrayList<>();

        private int least;
        private int left;

        Ordering(int[][] neighbours, int crowded) {
            live = neighbours.clone();
            gone = new boolean[live.length];
            boolean anyCrowded = Arrays.stream(neighbours).anyMatch(own -> own.length > crowded);
            for (int entry = 0; entry < live.length; entry++) {
                if (neighbours[entry].length <= crowded) {
                    file(
                            entry,
                            anyCrowded
                                    ? Arrays.stream(neighbours[entry])
                                            .filter(other -> neighbours[other].length <= crowded)
                                            .toArray()
                                    : neighbours[entry]);
                    left++;
                }
            }
        }

        private void file(int entry, int[] own) {
            live[entry] = own;
            while (buckets.size() <= own.length) {
                buckets.add(new Ints());
            }
            buckets.get(own.length).add(entry);
            least = Math.min(least, own.length);
        }

        boolean eliminate(boolean rooted) {
            long entries = 0;
            while (left > 0 && !(rooted && least > DENSE_DEGREE && 2 * least > left) && entries < MOST_ENTRIES) {
                Ints bucket = buckets.get(least);
                if (bucket.size() == 0) {
                    least++;
                    continue;
                }
                int entry = bucket.get(bucket.size() - 1);
                bucket.truncate(bucket.size() - 1);
                if (!gone[entry] && live[entry].length == least) {
                    Workers.checkInterrupted();
                    entries += (least + 1L) * remove(entry);
                }
            }
            return entries < MOST_ENTRIES;
        }

        /** Eliminates an entry with its twins, joins their neighbours, and returns the size of the block. */
        private int remove(int entry) {
            int[] clique = live[entry];
            int before = order.size();
            firstColumns.add(before);
            take(entry);
            for (int other : clique) {
                if (live[other].length == clique.length && twins(entry, clique, other)) {
                    take(other);
                }
            }
            for (int other : clique) {
                if (!gone[other]) {
                    file(other, union(live[other], clique, other));
                }
            }
            return order.size() - before;
        }

        private boolean twins(int entry, int[] clique, int other) {
            for (int neighbour : live[other]) {
                if (neighbour != entry && Arrays.binarySearch(clique, neighbour) < 0) {
                    return false;
                }
            }
            return true;
        }

        private void take(int entry) {
            gone[entry] = true;
            order.add(entry);
            left--;
        }

        private int[] union(int[] one, int[] other, int self) {
            int[] merged = new int[one.length + other.length];
            int count = 0;
            for (int i = 0, j = 0; i < one.length || j < other.length; ) {
                int next = j == other.length || (i < one.length && one[i] <= other[j]) ? one[i++] : other[j++];
                if (next != self && !gone[next] && (count == 0 || merged[count - 1] != next)) {
                    merged[count++] = next;
                }
            }
            return Arrays.copyOf(merged, count);
        }
    }
}
