package org.missive.core.internal.density;

import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * Positive responses with mean e^η and shape κ. Under a normal predictor, E e^−η = exp(−m + v/2).
 *
 * <pre>log p = κ log κ − log Γ(κ) + (κ − 1) log y − κ (η + y e^−η)</pre>
 */
public final class GammaResponse implements Density {
    private final double shape;
    private final double logNormalizer;

    public GammaResponse(double shape) {
        this.shape = shape;
        this.logNormalizer = shape * Math.log(shape) - LogGamma.value(shape);
    }

    @Override
    public void evaluate(Row row, double predictor) {
        average(row, predictor, 0);
    }

    @Override
    public void average(Row row, double mean, double variance) {
        double ratio = row.response * Math.exp(0.5 * variance - mean);
        row.set(-shape * (mean + ratio), shape * (ratio - 1), shape * ratio);
    }

    @Override
    public double constant(Row row) {
        return logNormalizer + (shape - 1) * Math.log(row.response);
    }

    @Override
    public double start(Row row) {
        return Math.log(row.response);
    }

    @Override
    public double mean(double predictor) {
        return Math.exp(predictor);
    }

    @Override
    public double variance(Row row, double predictor) {
        return Math.exp(2 * predictor) / shape;
    }

    @Override
    public double cdf(Row row, double predictor) {
        return row.response <= 0 ? 0 : RegularizedGamma.P.value(shape, shape * row.response * Math.exp(-predictor));
    }
}
