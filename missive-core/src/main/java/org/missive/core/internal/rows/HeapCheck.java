package org.missive.core.internal.rows;

import org.missive.core.BadInputException;
import org.missive.core.internal.util.TextTable;

/** Refuses a model that cannot fit in the heap, before any time is spent on it. */
public final class HeapCheck {
    /** The copies of a precision that a fit holds at once: the rows' sums, and two states with their inverses. */
    private static final int ROOT_COPIES = 7;

    private static final int PANEL_COPIES = 6; // that a fit holds at its peak

    /** The largest square that one Java array holds. */
    private static final int LARGEST_ROOT = 46_000;

    private HeapCheck() {}

    public static void require(int rootSize, double panelEntries) {
        double bytes = Double.BYTES * (ROOT_COPIES * (double) rootSize * rootSize + PANEL_COPIES * panelEntries);
        double heap = (double) Runtime.getRuntime().maxMemory();
        boolean possible = rootSize <= LARGEST_ROOT && panelEntries < Integer.MAX_VALUE - 8;
        if (bytes > heap || !possible) {
            String remedy = "lower k, or make a factor with many levels a group effect, as in (1 | f)";
            throw new BadInputException(
                    "the model",
                    "with " + rootSize + " coefficients that are all tied to each other it needs about " + size(bytes)
                            + " of memory, and the heap has " + size(heap) + "; " + remedy
                            + (possible
                                    ? ", or allow more with MISSIVE_OPTS=-Xmx"
                                            + (long) Math.ceil(1.3 * bytes / (1 << 30)) + "g"
                                    : ""));
        }
    }

    private static String size(double bytes) {
        return bytes < 1 << 30 ? Math.round(bytes / (1 << 20)) + " MB" : TextTable.fixed(bytes / (1 << 30), 1) + " GB";
    }
}
