package org.missive.core.internal.rows;

/** A strip that adds to one of a row's later predictors. */
record PredictorStrip(Strip strip, int predictor) implements Strip {
    @Override
    public int width() {
        return strip.width();
    }

    @Override
    public boolean stationary() {
        return strip.stationary();
    }

    @Override
    public Strip forPredictor(int other) {
        return strip.forPredictor(other);
    }

    @Override
    public void fill(int firstRow, int count, int[] columns, double[] values) {
        strip.fill(firstRow, count, columns, values);
    }
}
