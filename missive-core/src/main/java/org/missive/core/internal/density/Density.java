package org.missive.core.internal.density;

import org.missive.core.internal.math.GaussHermite;

/** The distribution of one response given its linear predictor, at fixed values of the family's parameters. */
public interface Density {
    /** Writes the log density, less {@link #constant}, and its two derivatives into the row. It ignores the weight. */
    void evaluate(Row row, double predictor);

    /** The part of the log density that does not depend on the predictor. */
    double constant(Row row);

    /** A predictor that suits this row alone, at which the log density is concave. */
    double start(Row row);

    /** The mean of the response, for each trial: the inverse of the link. */
    double mean(double predictor);

    /** The variance of the response; not a number for a loss that is no distribution. */
    default double variance(Row row, double predictor) {
        return Double.NaN;
    }

    /** The probability of a response no larger than the row's; not a number where there is no such thing. */
    default double cdf(Row row, double predictor) {
        return Double.NaN;
    }

    /** The change of predictor over which the log density's curvature changes, relative to the logistic's. */
    default double scale() {
        return 1;
    }

    /** As {@link #evaluate}, averaged over a normal predictor. */
    default void average(Row row, double mean, double variance) {
        double sd = Math.sqrt(variance);
        GaussHermite rule = GaussHermite.forSpread(sd / scale());
        double[] nodes = rule.nodes();
        double value = 0;
        double slope = 0;
        double precision = 0;
        for (int k = 0; k < nodes.length; k++) {
            evaluate(row, mean + sd * nodes[k]);
            double weight = rule.weights()[k];
            value += weight * row.value;
            slope += weight * row.slope;
            precision += weight * row.precision;
        }
        row.set(value, slope, precision);
    }

    /** As {@link #evaluate}, for the log of the density's mean over a normal predictor; false if it has no closed form. */
    default boolean convolve(Row row, double mean, double variance) {
        return false;
    }
}
