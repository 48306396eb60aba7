package org.missive.core.internal.rule;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;

/**
 * The non-conjugate update of Knowles, Minka and Wand, whose fixed point is the Gaussian variational approximation.
 * With ℓ the log density, the objective is E ℓ, the slope E ℓ′ and the precision −E ℓ″.
 */
public final class GaussianVariational implements RowRule {
    @Override
    public void apply(Density density, Row row) {
        density.average(row, row.mean, row.variance);
        row.value += density.constant(row);
        row.applyWeight();
    }

    @Override
    public String name() {
        return "gva";
    }
}
