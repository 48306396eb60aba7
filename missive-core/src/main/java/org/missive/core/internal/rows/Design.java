package org.missive.core.internal.rows;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.PatternBuilder;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;

/**
 * A design matrix C as an operator. A pass cuts the rows into chunks that depend on the data alone, and adds the
 * chunks' sums in order, so the result is the same on any number of threads.
 *
 * <p>Rows must be sorted so that those sharing an eliminated block are adjacent. A chunk then owns its blocks outright
 * and needs a private copy of the root only. Rows cannot be so sorted for two crossed groupings, whose
 * rows therefore make one chunk.
 */
public final class Design {
    private static final int LEAST_CHUNK = 4096; // rows: enough to hide a task's overhead
    private static final int MOST_CHUNKS = 64; // each has its own copy of the root

    /** The most root entries that the chunks of one pass may hold between them. */
    private static final long CHUNK_ENTRIES = 1 << 22;

    private final int rows;
    private final List<Strip> strips;
    private final int eliminatedStrips;

    private final BlockPattern pattern;
    private final int[] chunkStarts;

    /** What a pass does with each tile of one chunk. It may add to the chunk's totals. */
    @FunctionalInterface
    public interface Visitor {
        void visit(Tile tile, double[] totals);
    }

    /** The result of a pass: CᵀTC, Cᵀν and the visitors' totals. */
    public record Sums(BlockMatrix precision, double[] shift, double[] totals) {
        public QuadraticForm form(double constant) {
            return new QuadraticForm(precision, shift, constant);
        }
    }

    /**
     * Finds the pattern of CᵀC.
     *
     * @param blockStarts each eliminated block's first column, followed by the root's
     */
    public Design(int rows, List<? extends Strip> strips, int[] blockStarts, int rootSize) {
        HeapCheck.require(rootSize, 0);
        this.rows = rows;
        this.strips = List.copyOf(strips);
        eliminatedStrips = stripsBefore(blockStarts[blockStarts.length - 1]);
        pattern = eliminatedStrips == 0 ? BlockPattern.dense(rootSize) : findPattern(blockStarts, rootSize);
        HeapCheck.require(rootSize, pattern.panelEntries());
        chunkStarts = cutChunks();
    }

    /** A design on a given pattern, which must hold its own, so that it can share coefficients with other designs. */
    public Design(int rows, List<? extends Strip> strips, BlockPattern pattern) {
        this.rows = rows;
        this.strips = List.copyOf(strips);
        this.pattern = pattern;
        eliminatedStrips = stripsBefore(pattern.rootStart());
        chunkStarts = cutChunks();
    }

    private int stripsBefore(int rootStart) {
        return (int)
                strips.stream().filter(strip -> strip.firstColumn() < rootStart).count();
    }

    /** How many linear predictors each row has. */
    public int predictors() {
        return 1 + strips.stream().mapToInt(Strip::predictor).max().orElse(0);
    }

    /** The design of one of the predictors alone. */
    public Design only(int predictor) {
        return new Design(
                rows,
                strips.stream()
                        .filter(strip -> strip.predictor() == predictor)
                        .map(strip -> strip.forPredictor(0))
                        .toList(),
                pattern);
    }

    public int rows() {
        return rows;
    }

    public List<Strip> strips() {
        return strips;
    }

    public BlockPattern pattern() {
        return pattern;
    }

    /** How many of the strips, the first ones, lie in eliminated blocks. */
    public int eliminatedStrips() {
        return eliminatedStrips;
    }

    /** Rough nanoseconds for a pass's products, without the rows' own work. */
    public double cost() {
        double width = strips.stream().mapToInt(Strip::width).sum();
        return rows * (20 + width * (4 + 0.6 * width));
    }

    /** Visits every tile and sums the messages that the visitors send. Each chunk gets a visitor of its own. */
    public Sums sum(Workers workers, int totalCount, Supplier<Visitor> visitors) {
        double[] panels = new double[pattern.panelEntries()];
        double[] shift = new double[pattern.columns()];
        int rootSize = pattern.rootSize();
        List<ChunkSums> chunks = workers.map(chunkStarts.length - 1, chunk -> {
            ChunkSums sums =
                    new ChunkSums(new double[rootSize * rootSize], new double[rootSize], new double[totalCount]);
            Visitor visitor = visitors.get();
            eachTile(chunk, tile -> {
                visitor.visit(tile, sums.totals());
                tile.accumulate(panels, shift, sums.root(), sums.shift());
            });
            return sums;
        });
        ChunkSums whole = chunks.get(0);
        for (ChunkSums chunk : chunks.subList(1, chunks.size())) {
            Vectors.addScaled(whole.root(), 1, chunk.root());
            Vectors.addScaled(whole.shift(), 1, chunk.shift());
            Vectors.addScaled(whole.totals(), 1, chunk.totals());
        }
        System.arraycopy(whole.shift(), 0, shift, pattern.rootStart(), rootSize);
        return new Sums(new BlockMatrix(pattern, panels, whole.root()), shift, whole.totals());
    }

    /** Visits every tile without summing messages, and returns the visitors' totals. */
    public double[] scan(Workers workers, int totalCount, Supplier<Visitor> visitors) {
        double[] whole = new double[totalCount];
        List<double[]> chunks = workers.map(chunkStarts.length - 1, chunk -> {
            double[] totals = new double[totalCount];
            Visitor visitor = visitors.get();
            eachTile(chunk, tile -> visitor.visit(tile, totals));
            return totals;
        });
        chunks.forEach(totals -> Vectors.addScaled(whole, 1, totals));
        return whole;
    }

    private record ChunkSums(double[] root, double[] shift, double[] totals) {}

    private void eachTile(int chunk, Consumer<Tile> action) {
        Tile tile = new Tile(this);
        int end = chunkStarts[chunk + 1];
        for (int first = chunkStarts[chunk]; first < end; first += Tile.ROWS) {
            tile.load(first, Math.min(Tile.ROWS, end - first));
            action.accept(tile);
        }
    }

    private BlockPattern findPattern(int[] blockStarts, int rootSize) {
        boolean crossed = eliminatedStrips > 1 && !isSorted(strips.get(eliminatedStrips - 1), blockStarts);
        PatternBuilder builder = new PatternBuilder(blockStarts, rootSize, crossed);
        int[][] columns = new int[strips.size()][Tile.ROWS];
        double[] values = new double[Strip.CUBIC * Tile.ROWS];
        int[] widths = strips.stream().mapToInt(Strip::width).toArray();
        for (int first = 0; first < rows; first += Tile.ROWS) {
            int count = Math.min(Tile.ROWS, rows - first);
            for (int s = 0; s < columns.length; s++) {
                strips.get(s).fill(first, count, columns[s], values);
            }
            tieRows(builder, columns, widths, count);
        }
        return builder.build();
    }

    private static void tieRows(PatternBuilder builder, int[][] columns, int[] widths, int count) {
        for (int r = 0; r < count; r++) {
            for (int s = 1; s < columns.length; s++) {
                for (int k = 0; k < widths[s]; k++) {
                    builder.tie(columns[0][r], columns[s][r] + k);
                }
            }
        }
    }

    private int[] cutChunks() {
        long rootEntries = Math.max(1, (long) pattern.rootSize() * pattern.rootSize());
        int wanted =
                (int) Math.max(1, Math.min(Math.min(MOST_CHUNKS, rows / LEAST_CHUNK), CHUNK_ENTRIES / rootEntries));
        if (pattern.isCrossed()) {
            return new int[] {0, rows};
        }
        int[] starts = new int[wanted + 1];
        for (int chunk = 1; chunk <= wanted; chunk++) {
            int start = Math.max(starts[chunk - 1], (int) ((long) rows * chunk / wanted));
            while (eliminatedStrips > 0
                    && start < rows
                    && (sharesBlock(0, start) || sharesBlock(eliminatedStrips - 1, start))) {
                start++;
            }
            starts[chunk] = start;
        }
        return starts;
    }

    private boolean isSorted(Strip strip, int[] blockStarts) {
        int[] columns = new int[Tile.ROWS];
        double[] values = new double[Strip.CUBIC * Tile.ROWS];
        for (int first = 0, block = 0; first < rows; first += Tile.ROWS) {
            int count = Math.min(Tile.ROWS, rows - first);
            strip.fill(first, count, columns, values);
            for (int r = 0; r < count; r++) {
                while (columns[r] >= blockStarts[block + 1]) {
                    block++;
                }
                if (columns[r] < blockStarts[block]) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether a strip has the same block in a row as in the row before. */
    private boolean sharesBlock(int strip, int row) {
        int[] columns = new int[2];
        strips.get(strip).fill(row - 1, 2, columns, new double[2]);
        return pattern.blockOf(columns[0]) == pattern.blockOf(columns[1]);
    }
}
