package org.missive.core.internal.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where a symmetric matrix may be non-zero: a run of small blocks that are eliminated one by one, then a dense root.
 *
 * <p>Each block owns a panel with one row for each of its columns. A panel's columns are the block's own, then its
 * neighbours: the later columns it is tied to. The pattern is closed under elimination, so a Cholesky factor fits it.
 * With no blocks it is a dense matrix; with one level, a block arrow; with blocks tied to later blocks, nested groups
 * or a chain in time. The one exception is a crossed
 * pattern, whose blocks are tied to several later ones that are not tied to each other.
 */
public final class BlockPattern {
    private final int[] firstColumn;
    private final int[] firstNeighbour;
    private final int[] neighbours;
    private final int rootSize;
    private final int[] firstEntry;
    private final int[] blockOfColumn;
    private final int widest;
    private final boolean crossed;
    private volatile @Nullable BlockPattern withoutRoot;

    /**
     * Takes the blocks' first columns and the starts of their neighbour lists, each followed by the end of the last.
     *
     * @throws IllegalArgumentException if the lists are out of order or out of range
     */
    public BlockPattern(int[] firstColumn, int[] firstNeighbour, int[] neighbours, int rootSize) {
        this.firstColumn = firstColumn;
        this.firstNeighbour = firstNeighbour;
        this.neighbours = neighbours;
        this.rootSize = rootSize;
        firstEntry = new int[firstColumn.length];
        blockOfColumn = new int[rootStart()];
        int most = 0;
        for (int block = 0; block < blocks(); block++) {
            checkOrder(block);
            firstEntry[block + 1] = Math.addExact(firstEntry[block], size(block) * width(block));
            Arrays.fill(blockOfColumn, firstColumn[block], firstColumn[block + 1], block);
            most = Math.max(most, width(block));
        }
        widest = most;
        boolean open = false;
        for (int block = 0; block < blocks() && !open; block++) {
            open = !isClosed(block);
        }
        crossed = open;
    }

    private boolean isClosed(int block) {
        int first = firstNeighbour[block];
        for (int k = first + 1; k < firstNeighbour[block + 1] && neighbours[k] < rootStart(); k++) {
            int parent = blockOfColumn[neighbours[first]];
            if (blockOfColumn[neighbours[k]] != parent
                    && Arrays.binarySearch(
                                    neighbours, firstNeighbour[parent], firstNeighbour[parent + 1], neighbours[k])
                            < 0) {
                return false;
            }
        }
        return true;
    }

    /** Whether elimination would tie blocks that the pattern does not. */
    public boolean isCrossed() {
        return crossed;
    }

    /** The pattern of the blocks alone. */
    BlockPattern withoutRoot() {
        BlockPattern known = withoutRoot;
        if (known == null) {
            int[] starts = new int[firstNeighbour.length];
            int[] kept = new int[neighbours.length];
            for (int block = 0, count = 0; block < blocks(); starts[++block] = count) {
                for (int k = firstNeighbour[block]; k < firstNeighbour[block + 1] && neighbours[k] < rootStart(); k++) {
                    kept[count++] = neighbours[k];
                }
            }
            known = new BlockPattern(firstColumn, starts, Arrays.copyOf(kept, starts[blocks()]), 0);
            withoutRoot = known;
        }
        return known;
    }

    public static BlockPattern dense(int size) {
        return new BlockPattern(new int[1], new int[1], new int[0], size);
    }

    private void checkOrder(int block) {
        int previous = firstColumn[block + 1] - 1;
        for (int k = firstNeighbour[block]; k < firstNeighbour[block + 1]; k++) {
            if (neighbours[k] <= previous || neighbours[k] >= columns()) {
                throw new IllegalArgumentException("the neighbours of block " + block + " are out of order");
            }
            previous = neighbours[k];
        }
    }

    public int blocks() {
        return firstColumn.length - 1;
    }

    public int columns() {
        return rootStart() + rootSize;
    }

    /** The first column of the root, which is also the number of eliminated columns. */
    public int rootStart() {
        return firstColumn[firstColumn.length - 1];
    }

    public int rootSize() {
        return rootSize;
    }

    /** The number of entries in all panels. */
    public int panelEntries() {
        return firstEntry[blocks()];
    }

    /** The width of the widest panel. */
    public int widest() {
        return widest;
    }

    public int blockOf(int column) {
        return blockOfColumn[column];
    }

    public int firstColumn(int block) {
        return firstColumn[block];
    }

    public int size(int block) {
        return firstColumn[block + 1] - firstColumn[block];
    }

    public int width(int block) {
        return size(block) + firstNeighbour[block + 1] - firstNeighbour[block];
    }

    /** Where a block's panel starts among all panel entries. */
    public int firstEntry(int block) {
        return firstEntry[block];
    }

    /** Where an eliminated column's row starts among all panel entries. */
    public int rowEntry(int column) {
        int block = blockOfColumn[column];
        return firstEntry[block] + (column - firstColumn[block]) * width(block);
    }

    /** Writes the columns of a block's panel into the buffer, and returns how many there are. */
    public int panelColumns(int block, int[] buffer) {
        int size = size(block);
        for (int k = 0; k < size; k++) {
            buffer[k] = firstColumn[block] + k;
        }
        int end = firstNeighbour[block + 1];
        int at = size;
        for (int k = firstNeighbour[block]; k < end; k++) {
            buffer[at++] = neighbours[k];
        }
        return at;
    }

    /** Where the entry of an eliminated row and a column no earlier than it lies among all panel entries. */
    public int entry(int row, int column) {
        int block = blockOfColumn[row];
        if (column < firstColumn[block + 1]) {
            return rowEntry(row) + column - firstColumn[block];
        }
        int found = Arrays.binarySearch(neighbours, firstNeighbour[block], firstNeighbour[block + 1], column);
        if (found < 0) {
            throw new IllegalArgumentException("(" + row + ", " + column + ") is outside the pattern");
        }
        return rowEntry(row) + size(block) + found - firstNeighbour[block];
    }

    /** Where each block's neighbours start in {@link #neighbours()}. It must not be changed. */
    public int[] neighbourStarts() {
        return firstNeighbour;
    }

    /** All blocks' neighbours, block after block. It must not be changed. */
    public int[] neighbours() {
        return neighbours;
    }
}
