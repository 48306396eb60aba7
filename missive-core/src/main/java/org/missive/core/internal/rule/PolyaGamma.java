package org.missive.core.internal.rule;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.LogisticKernel;
import org.missive.core.internal.density.Row;

/**
 * Pólya-Gamma augmentation, whose mean-field form is the bound of Jaakkola and Jordan. For a {@link LogisticKernel},
 * with m = E ψ and ξ² = E ψ²:
 *
 * <pre>objective = (y − b/2) m − b log(2 cosh(ξ/2)),   precision = b tanh(ξ/2)/2ξ</pre>
 */
public final class PolyaGamma implements RowRule {
    private static final double LIMIT_BELOW = 1e-4; // where tanh(x/2)/2x is a quarter to rounding

    @Override
    public boolean suits(Density density) {
        return density instanceof LogisticKernel;
    }

    @Override
    public void apply(Density density, Row row) {
        LogisticKernel kernel = (LogisticKernel) density;
        double total = kernel.total(row);
        double mean = row.mean - kernel.centre();
        double tilt = Math.sqrt(mean * mean + row.variance);
        double decay = Math.exp(-tilt);
        double precision = total * (tilt < LIMIT_BELOW ? 0.25 : (1 - decay) / (2 * tilt * (1 + decay)));
        double excess = row.response - 0.5 * total;
        row.set(
                density.constant(row) + excess * mean - total * (0.5 * tilt + Math.log(1 + decay)),
                excess - precision * mean,
                precision);
        row.applyWeight();
    }

    @Override
    public String name() {
        return "polya-gamma";
    }
}
