package org.missive.core.internal.rows;

import org.missive.core.internal.linalg.BlockPattern;

/** Finds where, among the panels' entries, each row's products of an eliminated strip with a later strip belong. */
final class PanelEntries {
    private final BlockPattern pattern;
    private final int[][][] entries;
    private final int[] panelColumns;

    /** For each root column, its place in the current panel. */
    private final int[] placeOfRootColumn;

    PanelEntries(BlockPattern pattern, int eliminatedStrips, int strips) {
        this.pattern = pattern;
        entries = new int[eliminatedStrips][strips][Tile.ROWS];
        panelColumns = new int[pattern.widest()];
        placeOfRootColumn = new int[eliminatedStrips == 0 ? 0 : pattern.rootSize()];
    }

    int[] of(int eliminatedStrip, int laterStrip) {
        return entries[eliminatedStrip][laterStrip];
    }

    void locate(int[][] columns, int count) {
        for (int s = 0; s < entries.length; s++) {
            int[] own = columns[s];
            int from = 0;
            while (from < count) {
                int to = from + 1;
                while (to < count && own[to] == own[from]) {
                    to++;
                }
                locateRun(s, columns, from, to);
                from = to;
            }
        }
    }

    /** Rows in one group share their eliminated column, so the panel is looked up once for all of them. */
    private void locateRun(int s, int[][] columns, int from, int to) {
        int column = columns[s][from];
        int rootStart = pattern.rootStart();
        int width = pattern.panelColumns(pattern.blockOf(column), panelColumns);
        for (int k = width - 1; k >= 0 && panelColumns[k] >= rootStart; k--) {
            placeOfRootColumn[panelColumns[k] - rootStart] = k;
        }
        int row = pattern.rowEntry(column);
        for (int t = s; t < columns.length; t++) {
            int[] other = columns[t];
            int[] target = entries[s][t];
            if (t < entries.length) {
                for (int r = from; r < to; r++) {
                    target[r] = r > from && other[r] == other[r - 1] ? target[r - 1] : pattern.entry(column, other[r]);
                }
            } else {
                for (int r = from; r < to; r++) {
                    target[r] = row + placeOfRootColumn[other[r] - rootStart];
                }
            }
        }
    }
}
