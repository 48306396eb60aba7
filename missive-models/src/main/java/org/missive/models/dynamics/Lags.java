package org.missive.models.dynamics;

import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;

/**
 * What a filter knows of a layer's last values, the oldest first, and of the coefficients that forecast the next one
 * from them. A random walk has one value, and the known coefficient 1.
 */
final class Lags {
    final double[] means;
    final double[] covariance;
    double[] coefficients = {1};

    /** The covariance of the coefficients; empty for a random walk. */
    double[] doubt = {};

    /** The forecast of the next value before its innovation is added. */
    double forecastMean;

    double forecastVariance;

    private final double[] withForecast;

    Lags(double[] means, double[] covariance) {
        this.means = means;
        this.covariance = covariance;
        this.withForecast = new double[means.length];
    }

    void regress(double[] newCoefficients, double[] newDoubt) {
        coefficients = newCoefficients;
        doubt = newDoubt;
    }

    void forecast() {
        int order = means.length;
        forecastMean = Vectors.dot(coefficients, means);
        for (int i = 0; i < order; i++) {
            withForecast[i] = 0;
            for (int j = 0; j < order; j++) {
                withForecast[i] += covariance[i * order + j] * coefficients[j];
            }
        }
        forecastVariance = Math.max(0, Vectors.dot(coefficients, withForecast));
        for (int k = 0; k < doubt.length; k++) {
            forecastVariance += doubt[k] * (covariance[k] + means[k / order] * means[k % order]);
        }
    }

    /**
     * Takes in the belief in the new value, and drops the oldest.
     *
     * @param stepVariance the variance of the innovation under which that belief was found
     * @param learning whether an observation informed it, so that the coefficients can learn
     */
    void advance(double mean, double variance, double stepVariance, boolean learning) {
        int order = means.length;
        double[] cross = withForecast;
        if (doubt.length > 0) {
            double prior = forecastVariance + stepVariance;
            Vectors.addScaled(means, (mean - forecastMean) / prior, withForecast);
            for (int k = 0; k < covariance.length; k++) {
                covariance[k] -= withForecast[k / order] / prior * withForecast[k % order] * (1 - variance / prior);
            }
            cross = Vectors.scaled(variance / prior, withForecast);
            if (learning) {
                learn(Vectors.along(cross, mean, means), 1 / stepVariance);
            }
        }
        for (int i = 1; i < order; i++) {
            means[i - 1] = means[i];
            System.arraycopy(covariance, i * order + 1, covariance, (i - 1) * order, order - 1);
            covariance[i * order - 1] = cross[i];
        }
        System.arraycopy(cross, 1, covariance, (order - 1) * order, order - 1);
        means[order - 1] = mean;
        covariance[order * order - 1] = variance;
    }

    /** The message of {@link AutoregressiveSteps} for one step. */
    private void learn(double[] crossMoment, double stepPrecision) {
        int order = means.length;
        try {
            double[] precision = Cholesky.of(doubt).inverse();
            double[] shift = Vectors.along(Matrices.apply(precision, coefficients), stepPrecision, crossMoment);
            for (int k = 0; k < precision.length; k++) {
                precision[k] += stepPrecision * (covariance[k] + means[k / order] * means[k % order]);
            }
            Cholesky factor = Cholesky.inPlace(precision);
            regress(factor.solve(shift), factor.inverse());
        } catch (NotPositiveDefiniteException lostToRounding) {
            // Lags that are huge and nearly equal say nothing that floating point can hold.
            return;
        }
    }
}
