package org.missive.core.internal.chain;

import java.util.Arrays;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.math.Normal;

/**
 * The belief of a {@link BandedNode}. The precision is factored as Uᵀ D U, with U unit upper triangular, which is the
 * forward pass of an information filter. The backward pass gives the mean and, by Takahashi's recurrence, the
 * covariances within the band.
 */
public final class BandedGaussian implements ChainBelief {
    private final int bandwidth;

    /** Row by row: the inverse of the pivot, then the entries of U right of the diagonal. */
    private final double[] factor;

    private final double[] mean;
    private final double[] covariance;
    private final double logDeterminant;

    /** Takes over both arrays. */
    BandedGaussian(double[] precision, double[] shift, int bandwidth) {
        this.bandwidth = bandwidth;
        this.factor = precision;
        this.mean = shift;
        this.covariance = new double[precision.length];
        this.logDeterminant = forward();
        backward();
    }

    private BandedGaussian(BandedGaussian shape, double[] mean) {
        this.bandwidth = shape.bandwidth;
        this.factor = shape.factor;
        this.mean = mean;
        this.covariance = shape.covariance;
        this.logDeterminant = shape.logDeterminant;
    }

    /** The same covariance about other means. It takes over the array. */
    BandedGaussian movedTo(double[] means) {
        return new BandedGaussian(this, means);
    }

    static int place(int row, int column, int bandwidth) {
        int offset = Math.abs(row - column);
        if (offset > bandwidth) {
            throw new IllegalArgumentException("entries " + row + " and " + column + " are beyond the band");
        }
        return Math.min(row, column) * (bandwidth + 1) + offset;
    }

    @Override
    public int size() {
        return mean.length;
    }

    @Override
    public double mean(int index) {
        return mean[index];
    }

    @Override
    public double variance(int index) {
        return covariance[index * (bandwidth + 1)];
    }

    /** The covariance of two entries no further apart than the bandwidth. */
    public double covariance(int row, int column) {
        return covariance[place(row, column, bandwidth)];
    }

    /** The covariance matrix of a run of entries. */
    public double[] covariances(int start, int count) {
        double[] matrix = new double[count * count];
        Arrays.setAll(matrix, k -> covariance(start + k / count, start + k % count));
        return matrix;
    }

    /** Adds a multiple of E xxᵀ, for the run of entries from {@code start}, to a square matrix. */
    public void addSecondMoment(int start, double scale, double[] total) {
        int order = Matrices.order(total);
        for (int i = 0; i < order; i++) {
            for (int j = 0; j < order; j++) {
                total[i * order + j] += scale * (covariance(start + i, start + j) + mean[start + i] * mean[start + j]);
            }
        }
    }

    /** The log determinant of the precision. */
    public double logDeterminant() {
        return logDeterminant;
    }

    @Override
    public double entropy() {
        return 0.5 * (mean.length * (1 + Normal.LOG_TWO_PI) - logDeterminant);
    }

    private int reach(int index) {
        return Math.min(bandwidth, mean.length - 1 - index);
    }

    private double forward() {
        int width = bandwidth + 1;
        LogProduct determinant = new LogProduct();
        for (int i = 0, row = 0; i < mean.length; i++, row += width) {
            double pivot = factor[row];
            if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
                throw new NotPositiveDefiniteException();
            }
            determinant.times(pivot);
            double inverse = 1 / pivot;
            factor[row] = inverse;
            int reach = reach(i);
            for (int j = 1; j <= reach; j++) {
                double multiplier = factor[row + j] * inverse;
                for (int k = j; k <= reach; k++) {
                    factor[row + j * width + k - j] -= multiplier * factor[row + k];
                }
                mean[i + j] -= multiplier * mean[i];
                factor[row + j] = multiplier;
            }
        }
        return determinant.log();
    }

    private void backward() {
        int width = bandwidth + 1;
        for (int i = mean.length - 1, row = i * width; i >= 0; i--, row -= width) {
            int reach = reach(i);
            double centre = mean[i] * factor[row];
            double variance = factor[row];
            for (int j = 1; j <= reach; j++) {
                double sum = 0;
                for (int k = 1; k < j; k++) {
                    sum += factor[row + k] * covariance[row + k * width + j - k];
                }
                for (int k = j; k <= reach; k++) {
                    sum += factor[row + k] * covariance[row + j * width + k - j];
                }
                covariance[row + j] = -sum;
                variance += factor[row + j] * sum;
                centre -= factor[row + j] * mean[i + j];
            }
            covariance[row] = variance;
            mean[i] = centre;
        }
    }
}
