package org.missive.core.internal.rule;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;

/**
 * Expectation propagation (Kim and Wand 2018, "On expectation propagation for generalized, linear and mixed models").
 * With q the belief about the predictor and t the row's last message, the new message gives q the mean and variance
 * of the tilted distribution q p / t. The objective, whose sum makes the bound the EP evidence, is
 *
 * <pre>log E_q(p / t) + E_q log t</pre>
 *
 * A Student outlier would send a negative precision, which makes the evidence unbounded in the variance parameters. It
 * sends zero instead, with the mean still matched; that narrows intervals by under 3%.
 */
public final class ExpectationPropagation implements RowRule {
    /** Below this share of its predictor's precision, a row's message is the variational one to about 10⁻⁴. */
    private static final double VARIATIONAL_SHARE = 0.01;

    /** The widest predictor, relative to the density's scale, for which that holds. */
    private static final double NARROW = 0.3;

    @Override
    public void apply(Density density, Row row) {
        if (!applySlight(density, row)) {
            Tilted.match(density, row);
        }
        row.value += row.weight * density.constant(row);
    }

    /** Treats the log density as the quadratic with its average derivatives, if the row has little influence. */
    private static boolean applySlight(Density density, Row row) {
        double variance = row.variance;
        double reach = NARROW * density.scale();
        if (row.sitePrecision * variance > VARIATIONAL_SHARE || variance > reach * reach) {
            return false;
        }
        density.average(row, row.mean, variance);
        row.applyWeight();
        double tilt = row.slope - row.siteSlope;
        double curvature = (row.precision - row.sitePrecision) * variance;
        row.value += 0.5 * tilt * tilt * variance / (1 + curvature) + curvature * curvature * (0.25 - curvature / 6);
        row.precision = Math.max(row.precision, 0);
        return Math.abs(curvature) <= 2 * VARIATIONAL_SHARE && tilt * tilt * variance <= 1;
    }

    /**
     * The log density of the row's response given all other rows, which is its mean under the cavity q / t. It
     * overwrites the row's results.
     */
    public double leaveOneOut(Density density, Row row) {
        apply(density, row);
        return row.value + 0.5 * row.sitePrecision * row.variance - Tilted.logCavityMass(row);
    }

    @Override
    public boolean bounded() {
        return false;
    }

    @Override
    public boolean usesCavities() {
        return true;
    }

    @Override
    public String name() {
        return "ep";
    }
}
