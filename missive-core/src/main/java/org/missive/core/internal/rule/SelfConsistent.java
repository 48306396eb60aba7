package org.missive.core.internal.rule;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;

/**
 * A rule that needs each row's last message, made to do without. With the belief q held, it finds the message t that
 * the rule sends back when given the cavity q / t. Expectation propagation ends at just such messages, so the fixed
 * points are the same, and nothing is kept about a row between passes.
 */
public record SelfConsistent(RowRule rule) implements RowRule {
    private static final int MOST_ROUNDS = 30; // a few are usual, and the next pass goes on
    private static final double TOLERANCE = 1e-5; // in standard deviations of the predictor

    /** Far from the fixed point a message may be more precise than the belief, which would leave no cavity. */
    private static final double GREATEST_SHARE = 0.999;

    @Override
    public void apply(Density density, Row row) {
        row.sitePrecision = 0;
        row.siteSlope = 0;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            rule.apply(density, row);
            double power = GREATEST_SHARE / Math.max(row.precision * row.variance, GREATEST_SHARE);
            double change = Math.abs(power * row.precision - row.sitePrecision) * row.variance
                    + Math.abs(power * row.slope - row.siteSlope) * Math.sqrt(row.variance);
            if (round > 0 && change < TOLERANCE) {
                return;
            }
            row.sitePrecision = power * row.precision;
            row.siteSlope = power * row.slope;
        }
    }

    @Override
    public boolean suits(Density density) {
        return rule.suits(density);
    }

    @Override
    public boolean bounded() {
        return rule.bounded();
    }

    @Override
    public String name() {
        return rule.name();
    }
}
