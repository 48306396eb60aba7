package org.missive.core.internal.variance;

import java.util.Arrays;
import org.missive.core.internal.linalg.Vectors;

/**
 * The moments of a vector x ~ N(0, I/w) with w ~ χ²(ν), times a cavity exp(−sᵀδ − ½ Σ cⱼδⱼ²) in δ = x − m.
 *
 * @param logMass the logarithm of the cavity's mean
 * @param cavity the precisions c that were used, none below zero
 * @param move the mean of δ
 * @param weighted the mean of wxxᵀ
 * @param logChange how much the cavity raises the mean of log w
 */
record StudentTilt(
        double logMass, double[] cavity, double[] move, double[] covariance, double[] weighted, double logChange) {
    /** Takes ν, c, m and s. */
    static StudentTilt of(double degreesOfFreedom, double[] precisions, double[] mean, double[] slope) {
        int order = mean.length;
        double[] cavity = Arrays.stream(precisions)
                .map(precision -> Math.max(precision, 0))
                .toArray();
        VarianceGrid grid = VarianceGrid.of(degreesOfFreedom, 1);
        double[] weights = Vectors.scaled(degreesOfFreedom, grid.inverses());
        double[] logValues = new double[weights.length];
        double[][] moves = new double[weights.length][order];
        for (int k = 0; k < weights.length; k++) {
            for (int j = 0; j < order; j++) {
                double shift = -weights[k] * mean[j] - slope[j];
                moves[k][j] = shift / (weights[k] + cavity[j]);
                logValues[k] += 0.5
                        * (shift * moves[k][j]
                                - weights[k] * mean[j] * mean[j]
                                + Math.log(weights[k] / (weights[k] + cavity[j])));
            }
        }
        double logMass = grid.weigh(logValues);
        double[] move = new double[order];
        for (int k = 0; k < weights.length; k++) {
            Vectors.addScaled(move, logValues[k], moves[k]);
        }
        double[] covariance = new double[order * order];
        double[] weighted = new double[order * order];
        for (int k = 0; k < weights.length; k++) {
            for (int at = 0; at < covariance.length; at++) {
                int a = at / order;
                int b = at % order;
                double own = a == b ? 1 / (weights[k] + cavity[a]) : 0;
                covariance[at] += logValues[k] * (own + (moves[k][a] - move[a]) * (moves[k][b] - move[b]));
                weighted[at] += logValues[k] * weights[k] * (own + (mean[a] + moves[k][a]) * (mean[b] + moves[k][b]));
            }
        }
        return new StudentTilt(logMass, cavity, move, covariance, weighted, grid.logInverseChange(logValues));
    }
}
