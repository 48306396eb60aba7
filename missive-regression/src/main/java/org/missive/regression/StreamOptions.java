package org.missive.regression;

/** How a stream starts and what it forgets. Options are immutable: each method returns a changed copy. */
public final class StreamOptions {
    private static final StreamOptions DEFAULTS = new StreamOptions(1000, Double.POSITIVE_INFINITY);

    final int warmUp;
    final double halfLife;

    private StreamOptions(int warmUp, double halfLife) {
        this.warmUp = warmUp;
        this.halfLife = halfLife;
    }

    /** Returns the options for a warm-up of 1,000 rows, and no forgetting. */
    public static StreamOptions defaults() {
        return DEFAULTS;
    }

    /** Sets the least number of rows in the warm-up, which fixes scales, knots and the levels of factors. */
    public StreamOptions withWarmUp(int rows) {
        return new StreamOptions(rows, halfLife);
    }

    /** Makes a row count half as much once so many more have arrived, for data that drift. */
    public StreamOptions withHalfLife(double rows) {
        return new StreamOptions(warmUp, rows);
    }
}
