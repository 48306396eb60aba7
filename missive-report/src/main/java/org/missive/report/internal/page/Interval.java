package org.missive.report.internal.page;

import org.missive.core.Marginal;

/** A labelled estimate with an inner and an outer interval around it. */
public record Interval(
        String label, double lower, double innerLower, double estimate, double innerUpper, double upper) {
    /** An estimate with one interval. */
    public static Interval of(String label, double estimate, double lower, double upper) {
        return new Interval(label, lower, estimate, estimate, estimate, upper);
    }

    /** The median, with the central 50% and 95% intervals. */
    public static Interval of(String label, Marginal marginal) {
        return new Interval(
                label,
                marginal.quantile(0.025),
                marginal.quantile(0.25),
                marginal.quantile(0.5),
                marginal.quantile(0.75),
                marginal.quantile(0.975));
    }
}
