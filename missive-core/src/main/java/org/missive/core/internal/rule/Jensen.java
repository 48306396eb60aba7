package org.missive.core.internal.rule;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.LogisticKernel;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.math.Logistic;

/**
 * The closed-form bound of Hui, You, Shang and Müller (2019), "Semiparametric regression using variational
 * approximations": E log(1 + e^ψ) ≤ log(1 + E e^ψ). For a {@link LogisticKernel}, with p the logistic of m + v/2:
 *
 * <pre>objective = y m − b log(1 + exp(m + v/2)),   slope = y − b p,   precision = b p</pre>
 */
public final class Jensen implements RowRule {
    @Override
    public boolean suits(Density density) {
        return density instanceof LogisticKernel;
    }

    @Override
    public void apply(Density density, Row row) {
        density.evaluate(row, row.mean + 0.5 * row.variance);
        LogisticKernel kernel = (LogisticKernel) density;
        double precision = kernel.total(row) * Logistic.cdf(row.mean + 0.5 * row.variance - kernel.centre());
        row.set(row.value + density.constant(row) - 0.5 * row.response * row.variance, row.slope, precision);
        row.applyWeight();
    }

    @Override
    public String name() {
        return "jensen";
    }
}
