package org.missive.regression.internal.prior;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.regression.Family;
import org.missive.regression.Priors;
import org.missive.regression.internal.model.Likelihood;

/** The priors that a user asked for: a default set, and statements that override it by name. */
public record PriorChoice(Priors defaults, List<String> statements) {
    private static final double DIFFUSE = 1e5;

    /** The distribution of each named parameter. Names are matched without their spaces. */
    public Map<String, Distribution> named(Collection<String> parameters) {
        Map<String, Distribution> named = new HashMap<>();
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
            if (named.put(name, Distribution.parse(statement.substring(tilde + 1), place)) != null) {
                throw new BadInputException(place, name + " has two priors; remove one");
            }
        }
        return named;
    }

    /** The prior standard deviation of a standardized coefficient. */
    public double coefficientSd(Likelihood likelihood, boolean intercept) {
        if (isDiffuse()) {
            return DIFFUSE;
        }
        // With a response in its own units nothing can separate, and collinear columns need large coefficients.
        return likelihood.hasUnits() ? 100 : intercept ? 10 : 5;
    }

    /** The prior of a noise level, or of a standard deviation in a covariance matrix of the given order. */
    public Distribution standardDeviation(int order, double unit) {
        double degrees = order > 1 ? 2 : isDiffuse() ? 1 : 3;
        return Distribution.halfT(degrees, unit * (isDiffuse() ? DIFFUSE : 2.5));
    }

    /** The prior of the standard deviation of a curve's coefficients, whose unit draws have the given amplitude. */
    public Distribution roughness(double amplitude) {
        return Distribution.halfT(1, isDiffuse() ? DIFFUSE : 5 / amplitude);
    }

    public Distribution familyParameter(Likelihood likelihood, Likelihood.Parameter parameter, double unit) {
        boolean narrow = likelihood.family() == Family.NEGBINOMIAL;
        return switch (parameter) {
            case SIGMA -> standardDeviation(1, unit);
            case SHAPE -> new Distribution("log_uniform", List.of(0.01, narrow ? (isDiffuse() ? 1e3 : 1e4) : 1e8));
            case DISPERSION -> new Distribution("log_uniform", List.of(1e-3, 1e6));
            case NU -> new Distribution("gamma", List.of(2.0, 0.1));
        };
    }

    public boolean isDiffuse() {
        return defaults == Priors.DIFFUSE;
    }
}
