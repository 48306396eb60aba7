package org.missive.core.internal.density;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/** y successes in n trials, each with probability F(η): log p = log C(n, y) + y log F + (n − y) log(1 − F). */
public abstract class Binomial implements Density {
    /** The inverse of F. */
    abstract double link(double probability);

    @Override
    public final double constant(Row row) {
        if (row.response == 0 || row.response == row.trials) {
            return 0;
        }
        return -Math.log(row.trials + 1) - LogBeta.value(row.response + 1, row.trials - row.response + 1);
    }

    @Override
    public final double start(Row row) {
        return link((row.response + 0.5) / (row.trials + 1));
    }

    @Override
    public final double variance(Row row, double predictor) {
        double probability = mean(predictor);
        return row.trials * probability * (1 - probability);
    }

    @Override
    public final double cdf(Row row, double predictor) {
        return row.response >= row.trials
                ? 1
                : RegularizedBeta.complement(mean(predictor), row.response + 1, row.trials - row.response);
    }
}
