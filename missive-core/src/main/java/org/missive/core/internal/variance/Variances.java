package org.missive.core.internal.variance;

import org.missive.core.internal.linalg.Vectors;

/** The values that a factor's variance takes on a grid of its nodes' beliefs, as multiples e^g of a centre. */
interface Variances {
    double centre();

    /** g at each point. */
    double[] gaps();

    /** e^−g at each point. */
    double[] inverses();

    /**
     * Tilts the beliefs by a factor f over its last site t, and moves the site so that they get the tilted moments.
     *
     * @param logValues log f at each point; on return, the tilted probabilities
     * @param site holds the site's count and scatter for each node, from {@code at}
     * @return log E(f/t) + E log t
     */
    double tilt(double[] logValues, double[] site, int at);

    /** Turns logarithms into probabilities in place, and returns the logarithm of what they summed to. */
    static double normalize(double[] logValues) {
        double top = Double.NEGATIVE_INFINITY;
        for (double logValue : logValues) {
            top = Math.max(top, logValue);
        }
        for (int k = 0; k < logValues.length; k++) {
            logValues[k] = Math.exp(logValues[k] - top);
        }
        double mass = Vectors.sum(logValues);
        for (int k = 0; k < logValues.length; k++) {
            logValues[k] /= mass;
        }
        return top + Math.log(mass);
    }
}
