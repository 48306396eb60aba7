package org.missive.core.internal.density;

import org.missive.core.internal.math.Normal;

/** The binomial with F = Φ, the normal distribution function. */
public final class Probit extends Binomial {
    @Override
    public void evaluate(Row row, double predictor) {
        row.set(0, 0, 0);
        add(row, row.response, 1, predictor);
        add(row, row.trials - row.response, -1, predictor);
    }

    private static void add(Row row, double count, double sign, double predictor) {
        if (count > 0) {
            double z = sign * predictor;
            double ratio = Normal.densityOverCdf(z);
            row.value += count * (z < 3 ? Normal.logDensity(z) - Math.log(ratio) : Normal.logCdf(z));
            row.slope += count * sign * ratio;
            row.precision += count * Normal.logCdfCurvature(z, ratio);
        }
    }

    @Override
    public double mean(double predictor) {
        return Normal.cdf(predictor);
    }

    @Override
    double link(double probability) {
        return Normal.quantile(probability);
    }

    /** For one trial, E Φ(η) = Φ(m / √(1 + v)). */
    @Override
    public boolean convolve(Row row, double mean, double variance) {
        if (row.trials != 1) {
            return false;
        }
        double shrink = 1 / Math.sqrt(1 + variance);
        evaluate(row, shrink * mean);
        row.set(row.value, shrink * row.slope, shrink * shrink * row.precision);
        return true;
    }
}
