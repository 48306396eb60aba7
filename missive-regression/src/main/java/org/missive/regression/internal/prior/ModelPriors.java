package org.missive.regression.internal.prior;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.missive.core.internal.prior.GaussianPrior;

/**
 * Every prior of a model, written out, so that a saved model does not depend on the defaults of a release.
 *
 * @param coefficients one part for each unpenalized model coefficient
 * @param positives the priors of standard deviations and family parameters, by name
 * @param aliased the model coefficients held at zero because other columns already explain theirs
 */
public record ModelPriors(
        List<GaussianPrior.Part> coefficients, Map<String, PriorDistribution> positives, Set<Integer> aliased) {
    /** The prior of a standard deviation or a family parameter. */
    public PriorDistribution of(String name) {
        PriorDistribution prior = positives.get(name);
        if (prior == null) {
            throw new IllegalArgumentException(name + " has no prior");
        }
        return prior;
    }
}
