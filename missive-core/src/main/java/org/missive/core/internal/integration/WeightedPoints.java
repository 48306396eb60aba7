package org.missive.core.internal.integration;

import java.util.List;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;

/** Points with weights that sum to one. */
record WeightedPoints(List<double[]> points, double[] weights) {
    static WeightedPoints equal(double[][] points) {
        return new WeightedPoints(List.of(points), Vectors.filled(points.length, 1.0 / points.length));
    }

    int dimension() {
        return points.get(0).length;
    }

    /** The number of equally weighted points that would be as informative. */
    double effectiveSize() {
        return 1 / Vectors.dot(weights, weights);
    }

    double[] mean() {
        double[] mean = new double[dimension()];
        for (int i = 0; i < weights.length; i++) {
            Vectors.addScaled(mean, weights[i], points.get(i));
        }
        return mean;
    }

    double[] variances() {
        double[] mean = mean();
        double[] variances = new double[mean.length];
        for (int i = 0; i < weights.length; i++) {
            for (int j = 0; j < mean.length; j++) {
                variances[j] += weights[i] * Math.pow(points.get(i)[j] - mean[j], 2);
            }
        }
        return variances;
    }

    /** The covariance, drawn towards the identity by the given share. */
    double[] covariance(double shrinkage) {
        int n = dimension();
        double[] mean = mean();
        double[] covariance = Matrices.diagonal(Vectors.filled(n, shrinkage));
        for (int i = 0; i < weights.length; i++) {
            double[] gap = Vectors.along(points.get(i), -1, mean);
            for (int at = 0; at < covariance.length; at++) {
                covariance[at] += (1 - shrinkage) * weights[i] * gap[at / n] * gap[at % n];
            }
        }
        return covariance;
    }
}
