package org.missive.core.internal.density;

/** As {@link Row}, for a row with several linear predictors. Matrices are full and stored by rows. */
public final class JointRow {
    /** The response, trials and weight; the rest of it is scratch space for the first predictor. */
    public final Row data = new Row();

    public final int predictors;
    public final double[] offsets;

    /** The means of the predictors, offsets included. */
    public final double[] means;

    public final double[] covariance;

    /** The mean log density. */
    public double value;

    /** Its gradient in the predictors. */
    public final double[] slopes;

    /** Minus its second derivatives. */
    public final double[] precision;

    public JointRow(int predictors) {
        this.predictors = predictors;
        offsets = new double[predictors];
        means = new double[predictors];
        slopes = new double[predictors];
        covariance = new double[predictors * predictors];
        precision = new double[predictors * predictors];
    }

    /** Counts the row as many times as its weight says. */
    public void applyWeight() {
        value *= data.weight;
        for (int k = 0; k < slopes.length; k++) {
            slopes[k] *= data.weight;
        }
        for (int k = 0; k < precision.length; k++) {
            precision[k] *= data.weight;
        }
    }

    /** One entry of the shift of the message with these slopes and precision, in the predictors less their offsets. */
    public double shift(int predictor) {
        double shift = slopes[predictor];
        for (int l = 0; l < predictors; l++) {
            shift += precision[predictor * predictors + l] * (means[l] - offsets[l]);
        }
        return shift;
    }
}
