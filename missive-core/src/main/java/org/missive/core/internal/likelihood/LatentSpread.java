package org.missive.core.internal.likelihood;

import java.util.Arrays;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.Gaussian;

/**
 * What is unknown of a row's design: a run of its entries has a covariance S about their means, so that its predictor
 * has a normal error of variance gᵀSg, where g is that run of the local coefficients.
 *
 * @param first the run's first local column, which lies in the root
 */
public record LatentSpread(int first, double[] covariance) {

    /** gᵀSg for local coefficients that start at an origin of the array. */
    public double at(double[] local, int origin) {
        double[] run = Arrays.copyOfRange(local, origin + first, origin + first + Matrices.order(covariance));
        return Math.max(Vectors.dot(run, Matrices.apply(covariance, run)), 0);
    }

    /** The mean of gᵀSg under a belief. */
    public double mean(Gaussian belief) {
        BlockMatrix inverse = belief.factor().localInverse();
        int size = Matrices.order(covariance);
        double sum = at(belief.localMean(), 0);
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                sum += (i == j ? 1 : 2) * covariance[i * size + j] * inverse.get(first + i, first + j);
            }
        }
        return Math.max(sum, 0);
    }

    void addTo(BlockMatrix precision, double scale) {
        int size = Matrices.order(covariance);
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                precision.add(first + i, first + j, scale * covariance[i * size + j]);
            }
        }
    }
}
