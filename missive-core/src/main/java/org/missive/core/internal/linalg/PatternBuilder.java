package org.missive.core.internal.linalg;

import java.util.Arrays;

/** Collects the columns that each block is tied to, block by block, and adds the fill that elimination causes. */
public final class PatternBuilder {
    private final int[] firstColumn;
    private final int[] firstNeighbour;
    private final int rootSize;
    private final boolean crossed;
    private final int[] lastSeenIn;
    private final int[] firstChild;
    private final int[] nextSibling;
    private int[] neighbours = new int[1024];
    private int count;
    private int block;

    /** Takes each block's first column, followed by the root's. */
    public PatternBuilder(int[] firstColumn, int rootSize) {
        this(firstColumn, rootSize, /* crossed= */ false);
    }

    /** For a crossed pattern, blocks get no fill but the whole root. */
    public PatternBuilder(int[] firstColumn, int rootSize, boolean crossed) {
        this.crossed = crossed;
        int blocks = firstColumn.length - 1;
        this.firstColumn = firstColumn;
        this.rootSize = rootSize;
        firstNeighbour = new int[blocks + 1];
        lastSeenIn = new int[firstColumn[blocks] + rootSize];
        firstChild = new int[blocks];
        nextSibling = new int[blocks];
        Arrays.fill(lastSeenIn, -1);
        Arrays.fill(firstChild, -1);
    }

    /** Ties the block that holds {@code eliminated} to a column. Blocks must be visited in order. */
    public void tie(int eliminated, int column) {
        while (eliminated >= firstColumn[block + 1]) {
            closeBlock();
        }
        add(column);
    }

    public BlockPattern build() {
        while (block < firstChild.length) {
            closeBlock();
        }
        return new BlockPattern(firstColumn, firstNeighbour, Arrays.copyOf(neighbours, count), rootSize);
    }

    private void add(int column) {
        if (column >= firstColumn[block + 1] && lastSeenIn[column] != block) {
            lastSeenIn[column] = block;
            if (count == neighbours.length) {
                neighbours = Arrays.copyOf(neighbours, 2 * count);
            }
            neighbours[count++] = column;
        }
    }

    private void closeBlock() {
        for (int k = 0; crossed && k < rootSize; k++) {
            add(firstColumn[firstChild.length] + k);
        }
        for (int child = firstChild[block]; child >= 0; child = nextSibling[child]) {
            for (int k = firstNeighbour[child]; k < firstNeighbour[child + 1]; k++) {
                add(neighbours[k]);
            }
        }
        int first = firstNeighbour[block];
        Arrays.sort(neighbours, first, count);
        firstNeighbour[block + 1] = count;
        if (!crossed && count > first && neighbours[first] < firstColumn[firstChild.length]) {
            int found = Arrays.binarySearch(firstColumn, neighbours[first]);
            int parent = found >= 0 ? found : -found - 2;
            nextSibling[block] = firstChild[parent];
            firstChild[parent] = block;
        }
        block++;
    }
}
