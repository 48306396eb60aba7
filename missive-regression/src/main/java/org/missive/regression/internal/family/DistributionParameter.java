package org.missive.regression.internal.family;

import org.missive.core.internal.node.Range;
import org.missive.regression.internal.prior.PriorChoice;
import org.missive.regression.internal.prior.PriorDistribution;

/**
 * A parameter of a family, other than its location.
 *
 * @param range its values, whose map from the whole line is the inverse link of its formula
 * @param start where a fit starts, in standardized units
 * @param prior its default prior as a constant
 */
public record DistributionParameter(String name, Units units, Range range, double start, DefaultPrior prior) {
    /** A scale, which starts where the model would explain half of the response's variance. */
    public static final DistributionParameter SIGMA = new DistributionParameter(
            "sigma", Units.RESPONSE, Range.above(0), 0.7, (choice, unit) -> choice.standardDeviation(1, unit));

    /** What a parameter is measured in. */
    public enum Units {
        NONE,
        RESPONSE
    }

    /** Chooses a prior, given the parameter's unit in the data. */
    @FunctionalInterface
    public interface DefaultPrior {
        PriorDistribution of(PriorChoice choice, double unit);
    }

    /** A positive parameter without units. */
    public static DistributionParameter positive(String name, double start, DefaultPrior prior) {
        return new DistributionParameter(name, Units.NONE, Range.above(0), start, prior);
    }

    /** What turns a standardized value into the data's units, given the response's scale. */
    public double unit(double responseScale) {
        return units == Units.RESPONSE ? responseScale : 1;
    }
}
