package org.missive.core.internal.node;

import java.util.Arrays;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;

/**
 * The belief of a {@link CoefficientNode}. The covariance is computed when first needed, on the pattern only.
 *
 * @param factor the factorization of the precision
 * @param mean the mean of the model coefficients
 * @param localMean the mean of the local coefficients
 * @param collapsed whether it acts as a point mass. Where its precision is the sum of the messages, their terms in the
 *     covariance come to −½ for each coefficient, which then leaves the entropy instead
 */
public record Gaussian(BlockFactor factor, double[] mean, double[] localMean, boolean collapsed) implements Belief {
    @Override
    public double entropy() {
        return 0.5 * (mean.length * ((collapsed ? 0 : 1) + Normal.LOG_TWO_PI) - factor.logDeterminant());
    }

    /** The covariance of two model coefficients, both in the root or both in one block. */
    public double covariance(int row, int column) {
        return collapsed ? 0 : factor.modelInverse(row, column);
    }

    /** The mean of the square of a model coefficient. */
    public double meanSquare(int index) {
        return mean[index] * mean[index] + covariance(index, index);
    }

    /** The variance of a combination of model coefficients, all in the root or all in one block. */
    public double variance(SparseVector combination) {
        double variance = 0;
        int[] indices = combination.indices();
        for (int a = 0; a < indices.length; a++) {
            for (int b = 0; b < indices.length; b++) {
                variance += combination.values()[a] * combination.values()[b] * covariance(indices[a], indices[b]);
            }
        }
        return Math.max(variance, 0);
    }

    /** The mean of a quadratic function of the local coefficients: Wand's G_VMP. */
    public double expectation(QuadraticForm form) {
        return collapsed ? form.at(localMean) : form.expectation(localMean, factor.localInverse());
    }

    /** One draw of the model coefficients. */
    public double[] draw(Randomness random) {
        return factor.scatter(Vectors.along(mean, 1, factor.colour(random.normals(mean.length))), 0, random::normal);
    }

    /** One draw of the root's model coefficients alone, which costs nothing per group. */
    public double[] drawRoot(int rootStart, Randomness random) {
        double[] root = Arrays.copyOfRange(mean, rootStart, mean.length);
        return factor.scatter(
                Vectors.along(root, 1, factor.colourRoot(random.normals(root.length))), rootStart, random::normal);
    }

    /** A quadratic function with its constant changed so that it has the given mean. */
    public QuadraticForm withExpectation(QuadraticForm form, double value) {
        return new QuadraticForm(form.precision(), form.shift(), form.constant() + value - expectation(form));
    }
}
