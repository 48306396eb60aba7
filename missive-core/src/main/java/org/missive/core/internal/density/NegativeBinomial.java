package org.missive.core.internal.density;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.missive.core.internal.math.Logistic;

/**
 * Counts with mean μ = e^η and variance μ + μ²/κ. With ψ = η − log κ,
 *
 * <pre>log p = log Γ(y + κ) − log Γ(κ) − log y! + y ψ − (y + κ) log(1 + e^ψ)</pre>
 */
public final class NegativeBinomial implements LogisticKernel {
    private final double shape;
    private final double logShape;
    private final double[] constants = new double[64];

    public NegativeBinomial(double shape) {
        this.shape = shape;
        this.logShape = Math.log(shape);
        for (int y = 1; y < constants.length; y++) {
            constants[y] = constants[y - 1] + Math.log((y - 1 + shape) / y);
        }
    }

    @Override
    public double total(Row row) {
        return row.response + shape;
    }

    @Override
    public double centre() {
        return logShape;
    }

    @Override
    public double constant(Row row) {
        return row.response < constants.length
                ? constants[(int) row.response]
                : -LogBeta.value(shape, row.response + 1) - Math.log(row.response + shape);
    }

    @Override
    public double start(Row row) {
        return Math.log(row.response + 0.3);
    }

    @Override
    public double mean(double predictor) {
        return Math.exp(predictor);
    }

    @Override
    public double variance(Row row, double predictor) {
        double mean = mean(predictor);
        return mean + mean * mean / shape;
    }

    @Override
    public double cdf(Row row, double predictor) {
        return RegularizedBeta.value(Logistic.cdf(logShape - predictor), shape, row.response + 1);
    }
}
