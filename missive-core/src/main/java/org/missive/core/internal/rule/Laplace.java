package org.missive.core.internal.rule;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Hinge;
import org.missive.core.internal.density.Row;

/**
 * Laplace's method: the log density ℓ is replaced by its parabola at the mean, so the mean goes to the mode.
 *
 * <pre>objective = ℓ(m) + ½ ℓ″(m) v,   slope = ℓ′(m),   precision = −ℓ″(m)</pre>
 *
 * The objective is not stationary in the mean, so the messages give only part of its gradient in the hyperparameters.
 */
public final class Laplace implements RowRule {
    @Override
    public boolean suits(Density density) {
        return !(density instanceof Hinge);
    }

    @Override
    public void apply(Density density, Row row) {
        density.evaluate(row, row.mean);
        row.value += density.constant(row) - 0.5 * row.precision * row.variance;
        row.applyWeight();
    }

    @Override
    public boolean bounded() {
        return false;
    }

    @Override
    public String name() {
        return "laplace";
    }
}
