package org.missive.regression.internal.family;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.math.Randomness;
import org.missive.regression.Link;

/**
 * A family of distributions for one response. Its location has a linear predictor, and each of its parameters is a
 * constant or has a formula too. A family describes itself, and no other code tests which one it is.
 */
public interface ResponseFamily {
    /** What can be predicted of a response. */
    enum Predictions {
        /** Its mean, and the distribution of a new observation. */
        DISTRIBUTION,
        /** Its mean alone, because the family gives a mean and a variance but no distribution. */
        MEAN,
        /** Its class and a margin, because the family is a loss. */
        CLASS
    }

    /** The name that users and model files know it by. */
    String name();

    /** The links of its mean, the default first. */
    List<Link> links();

    /** The response columns that it reads, and their valid values. */
    ResponseSupport support();

    List<DistributionParameter> parameters();

    /** The density for values of {@link #parameters()}, in standardized units. */
    Density density(Link link, double[] parameters);

    default Predictions predictions() {
        return Predictions.DISTRIBUTION;
    }

    /** Whether it is normal: its rows can be summed once and for all, and a weight multiplies a row's precision. */
    default boolean isNormal() {
        return false;
    }

    /** Whether its variance follows from its mean, but for a dispersion, so that residuals can have a working correlation. */
    default boolean hasVarianceFunction() {
        return false;
    }

    /** A density with closed-form averages when all parameters have formulas; null to have them found by quadrature. */
    default @Nullable JointDensity closedForm() {
        return null;
    }

    /** Draws a response, in standardized units. The default inverts the density's distribution function. */
    default double simulate(Density density, double predictor, double trials, Randomness random) {
        Row row = new Row();
        row.trials = trials;
        DoubleUnaryOperator cdf = value -> {
            row.response = value;
            return density.cdf(row, predictor);
        };
        return support().quantile(cdf, random.uniform(), trials * density.mean(predictor));
    }
}
