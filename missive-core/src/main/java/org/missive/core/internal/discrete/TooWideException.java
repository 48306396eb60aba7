package org.missive.core.internal.discrete;

import java.util.Locale;
import org.missive.core.internal.util.Words;

/** A network whose junction tree would be too large. The message gives its size. */
public final class TooWideException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int[] clique;
    private final double entries;

    TooWideException(int[] clique, double entries, double limit) {
        super("exact inference needs tables of at least " + count(entries) + " entries, one of them over "
                + Words.count(clique.length, "variable") + ", and the limit is " + count(limit));
        this.clique = clique.clone();
        this.entries = entries;
    }

    /** The variables of the clique at which the limit was passed. */
    public int[] clique() {
        return clique.clone();
    }

    /** The entries of the cliques found up to then. */
    public double entries() {
        return entries;
    }

    private static String count(double number) {
        return String.format(Locale.ROOT, number < 1e15 ? "%,.0f" : "%.1e", Math.min(number, Double.MAX_VALUE));
    }
}
