package org.missive.core.internal.density;

/**
 * Scratch space for one row, reused so that a pass makes no object per row. Densities and rules read the first fields
 * and write the last three.
 */
public final class Row {
    public double response;
    public double trials = 1;
    public double weight = 1;
    public double offset;

    /** The mean of the linear predictor, offset included. */
    public double mean;

    /** The variance of the linear predictor. */
    public double variance;

    /** The precision of the message that this row sent last. */
    public double sitePrecision;

    /** The slope, at {@link #mean}, of the logarithm of the message that this row sent last. */
    public double siteSlope;

    /** A log density, or a rule's share of the objective. */
    public double value;

    /** Its derivative in the predictor. */
    public double slope;

    /** Minus its second derivative. */
    public double precision;

    public void set(double newValue, double newSlope, double newPrecision) {
        value = newValue;
        slope = newSlope;
        precision = newPrecision;
    }

    /** Counts the row as many times as its weight says. */
    public void applyWeight() {
        set(weight * value, weight * slope, weight * precision);
    }

    /** The shift of the message with this slope and precision at {@link #mean}, in the predictor less its offset. */
    public double shift() {
        return slope + precision * (mean - offset);
    }
}
