package org.missive.core.internal.rule;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Probit;
import org.missive.core.internal.density.Row;

/**
 * The latent normal variables of Albert and Chib for the probit link. With s = ±1 for each of the n trials, and the
 * latent variables' entropy included:
 *
 * <pre>objective = Σ log Φ(s m) − n v/2,   slope = Σ s φ(m)/Φ(s m),   precision = n</pre>
 */
public final class AlbertChib implements RowRule {
    @Override
    public boolean suits(Density density) {
        return density instanceof Probit;
    }

    @Override
    public void apply(Density density, Row row) {
        density.evaluate(row, row.mean);
        row.set(row.value + density.constant(row) - 0.5 * row.trials * row.variance, row.slope, row.trials);
        row.applyWeight();
    }

    @Override
    public String name() {
        return "albert-chib";
    }
}
