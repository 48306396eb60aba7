package org.missive.core.internal.density;

import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** Counts with mean e^η: log p = y η − e^η − log y!. Under a normal predictor, E e^η = exp(m + v/2). */
public final class Poisson implements Density {
    private static final double[] LOG_FACTORIALS = new double[256];

    static {
        for (int y = 2; y < LOG_FACTORIALS.length; y++) {
            LOG_FACTORIALS[y] = LOG_FACTORIALS[y - 1] + Math.log(y);
        }
    }

    @Override
    public void evaluate(Row row, double predictor) {
        average(row, predictor, 0);
    }

    @Override
    public void average(Row row, double mean, double variance) {
        double rate = Math.exp(mean + 0.5 * variance);
        row.set(row.response * mean - rate, row.response - rate, rate);
    }

    @Override
    public double constant(Row row) {
        return row.response < LOG_FACTORIALS.length
                ? -LOG_FACTORIALS[(int) row.response]
                : -LogGamma.value(row.response + 1);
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
        return mean(predictor);
    }

    @Override
    public double cdf(Row row, double predictor) {
        return RegularizedGamma.Q.value(row.response + 1, mean(predictor));
    }
}
