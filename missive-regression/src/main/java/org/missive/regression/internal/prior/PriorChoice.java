package org.missive.regression.internal.prior;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.regression.Priors;

/** The priors that a user asked for: a default set, and statements that override it by name. */
public record PriorChoice(Priors defaults, List<String> statements) {
    private static final double DIFFUSE = 1e5; // a standardized scale, as in the published examples

    /** The distribution of each named parameter. Names are matched without their spaces. */
    public Map<String, PriorDistribution> named(Collection<String> parameters) {
        Map<String, PriorDistribution> named = new HashMap<>();
        for (String statement : statements) {
            String place = "prior " + Words.quoted(statement);
            int tilde = statement.lastIndexOf('~');
            if (tilde < 0) {
                throw new BadInputException(place, "it needs a name, ~ and a distribution, as in 'x ~ normal(0, 1)'");
            }
            String given = statement.substring(0, tilde).strip();
            String name = parameters.stream()
                    .filter(known -> known.replace(" ", "").equals(given.replace(" ", "")))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            place,
                            "no parameter " + Words.quoted(given) + " takes a prior; "
                                    + Words.suggest(given, parameters, "ones that do")));
            if (named.put(name, PriorDistribution.parse(statement.substring(tilde + 1), place)) != null) {
                throw new BadInputException(place, name + " has two priors; remove one");
            }
        }
        return named;
    }

    /** The prior standard deviation of a standardized coefficient, given what it is by default. */
    public double coefficientSd(double weaklyInformative) {
        return isDiffuse() ? DIFFUSE : weaklyInformative;
    }

    /** The prior of a noise level, or of a standard deviation in a covariance matrix of the given order. */
    public PriorDistribution standardDeviation(int order, double unit) {
        double degrees = order > 1 ? 2 : isDiffuse() ? 1 : 3;
        return PriorDistribution.halfT(degrees, unit * (isDiffuse() ? DIFFUSE : 2.5));
    }

    /** The prior of the standard deviation of a curve's coefficients, whose unit draws have the given amplitude. */
    public PriorDistribution roughness(double amplitude) {
        return PriorDistribution.halfT(1, isDiffuse() ? DIFFUSE : 5 / amplitude);
    }

    public boolean isDiffuse() {
        return defaults == Priors.DIFFUSE;
    }
}
