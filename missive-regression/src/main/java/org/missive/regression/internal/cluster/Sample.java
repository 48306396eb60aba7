package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.missive.data.internal.Frame;

/**
 * A bounded number of rows on which to lay out a model. They are chosen by their values alone, so the choice does not
 * depend on how the rows are divided. To a random share are added each column's extremes and, unless it has very
 * many, each of its values, so that ranges and levels are those of all the rows.
 */
final class Sample implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MOST_LEVELS = 2000;

    private final RowBlock.Columns columns;
    private final TreeMap<Long, Drawn> drawn = new TreeMap<>();
    private final ArrayList<Witnesses> witnesses = new ArrayList<>();

    /** A row, and how many are like it. */
    private record Drawn(long hash, Object[] cells, long count) implements Serializable {
        Drawn plus(Drawn same) {
            return new Drawn(hash, cells, count + same.count);
        }
    }

    /** A row for each of one column's values; once they are too many, for the least and the greatest alone. */
    private static final class Witnesses implements Serializable {
        private static final long serialVersionUID = 1L;

        private final TreeMap<Object, Drawn> byValue = new TreeMap<>();
        private boolean tooMany;

        void offer(Object value, long hash, Supplier<Object[]> cells) {
            if (tooMany && byValue.lowerKey(value) != null && byValue.higherKey(value) != null) {
                return;
            }
            Drawn known = byValue.get(value);
            if (known == null || hash < known.hash()) {
                byValue.put(value, new Drawn(hash, cells.get(), 1));
                trim(byValue.size() > MOST_LEVELS);
            }
        }

        void trim(boolean full) {
            tooMany |= full;
            if (tooMany && byValue.size() > 2) {
                byValue.subMap(byValue.firstKey(), false, byValue.lastKey(), false)
                        .clear();
            }
        }
    }

    private record Draw(double share) implements Cluster.Job<Sample> {
        @Override
        public Sample of(RowBlock block) {
            return new Sample(block, share);
        }

        @Override
        public Sample merge(Sample one, Sample other) {
            other.drawn.forEach((hash, row) -> one.drawn.merge(hash, row, Drawn::plus));
            for (int c = 0; c < one.witnesses.size(); c++) {
                Witnesses kept = one.witnesses.get(c);
                kept.trim(other.witnesses.get(c).tooMany);
                other.witnesses.get(c).byValue.forEach((value, row) -> kept.offer(value, row.hash(), row::cells));
            }
            return one;
        }
    }

    private Sample(RowBlock block, double share) {
        columns = block.columns();
        columns.names().forEach(name -> witnesses.add(new Witnesses()));
        long[] hashes = block.hashes(name -> true);
        for (int r = 0; r < hashes.length; r++) {
            int row = r;
            if ((hashes[row] >>> 11) * 0x1p-53 < share) {
                drawn.merge(hashes[row], new Drawn(hashes[row], block.row(row), 1), Drawn::plus);
            }
            for (int c = 0; c < witnesses.size() && share < 1; c++) {
                witnesses.get(c).offer(block.cell(row, c), hashes[row], () -> block.row(row));
            }
        }
    }

    /** About so many rows; all of them if there are no more. */
    static Frame of(Cluster cluster, int size) {
        double share = (double) size / cluster.rows();
        Sample sample = cluster.gather(new Draw(share));
        // Equal rows are drawn together, so where many are equal a share of the rows is too few kinds of row.
        while (share < 1 && sample.drawn.size() < size / 2) {
            share *= (double) size / Math.max(sample.drawn.size(), 1);
            sample = cluster.gather(new Draw(share));
        }
        return sample.frame(size);
    }

    private Frame frame(int size) {
        double kept = Math.min(
                1,
                (double) size / drawn.values().stream().mapToLong(Drawn::count).sum());
        List<Object[]> rows = new ArrayList<>();
        drawn.values()
                .forEach(row -> rows.addAll(Collections.nCopies(
                        (int) Math.max(1, Math.round(kept * row.count())), row.cells())));
        for (int c = 0; c < witnesses.size(); c++) {
            int column = c;
            Set<Object> seen = rows.stream().map(row -> row[column]).collect(Collectors.toSet());
            witnesses.get(c).byValue.forEach((value, row) -> {
                if (!seen.contains(value)) {
                    rows.add(row.cells());
                }
            });
        }
        return columns.frame(rows);
    }
}
