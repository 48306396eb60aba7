package org.missive.core.internal.density;

import org.missive.core.internal.math.Logistic;

/** The binomial with F(η) = 1/(1 + e^−η). */
public final class Logit extends Binomial implements LogisticKernel {
    @Override
    public double total(Row row) {
        return row.trials;
    }

    @Override
    public double centre() {
        return 0;
    }

    @Override
    public double mean(double predictor) {
        return Logistic.cdf(predictor);
    }

    @Override
    double link(double probability) {
        return Logistic.logit(probability);
    }
}
