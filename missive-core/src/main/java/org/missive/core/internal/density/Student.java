package org.missive.core.internal.density;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Student's t with location η, scale σ and ν degrees of freedom. It is not log-concave: an outlier sends a negative
 * precision.
 *
 * <pre>log p = −log B(ν/2, ½) − ½ log νσ² − ½ (ν + 1) log(1 + (y − η)²/νσ²)</pre>
 */
public final class Student implements Density {
    private final double sigma;
    private final double degrees;
    private final double spread;
    private final double logNormalizer;

    public Student(double sigma, double degrees) {
        this.sigma = sigma;
        this.degrees = degrees;
        this.spread = degrees * sigma * sigma;
        this.logNormalizer = -LogBeta.value(0.5 * degrees, 0.5) - 0.5 * Math.log(spread);
    }

    @Override
    public void evaluate(Row row, double predictor) {
        double residual = row.response - predictor;
        double sum = spread + residual * residual;
        double weight = (degrees + 1) / sum;
        row.set(
                -0.5 * (degrees + 1) * Math.log(sum / spread),
                weight * residual,
                weight * (spread - residual * residual) / sum);
    }

    @Override
    public double constant(Row row) {
        return logNormalizer;
    }

    @Override
    public double start(Row row) {
        return row.response;
    }

    @Override
    public double mean(double predictor) {
        return predictor;
    }

    @Override
    public double variance(Row row, double predictor) {
        return degrees > 2 ? spread / (degrees - 2) : Double.POSITIVE_INFINITY;
    }

    @Override
    public double cdf(Row row, double predictor) {
        return TDistribution.of(degrees).cumulativeProbability((row.response - predictor) / sigma);
    }

    @Override
    public double scale() {
        return Math.sqrt(spread) / Math.PI;
    }
}
