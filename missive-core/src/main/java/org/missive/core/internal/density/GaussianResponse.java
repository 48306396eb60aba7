package org.missive.core.internal.density;

import org.missive.core.internal.math.Normal;

/** y ~ N(η, σ²). Fits use {@code GaussianLikelihood}, which needs no rule; this serves predictions and checks. */
public record GaussianResponse(double sigma) implements Density {
    @Override
    public void evaluate(Row row, double predictor) {
        double precision = 1 / (sigma * sigma);
        double residual = row.response - predictor;
        row.set(-0.5 * precision * residual * residual, precision * residual, precision);
    }

    @Override
    public double constant(Row row) {
        return -0.5 * Normal.LOG_TWO_PI - Math.log(sigma);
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
        return sigma * sigma;
    }

    @Override
    public double cdf(Row row, double predictor) {
        return Normal.cdf((row.response - predictor) / sigma);
    }

    @Override
    public double scale() {
        return sigma;
    }

    @Override
    public boolean convolve(Row row, double mean, double variance) {
        double total = sigma * sigma + variance;
        double residual = row.response - mean;
        row.set(
                -0.5 * (residual * residual / total + Math.log1p(variance / (sigma * sigma))),
                residual / total,
                1 / total);
        return true;
    }
}
