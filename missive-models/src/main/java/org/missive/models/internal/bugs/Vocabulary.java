package org.missive.models.internal.bugs;

import java.util.Map;
import java.util.TreeMap;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Op;

/** The names of the language's functions, links and distributions, and what to say of those that are not covered. */
final class Vocabulary {
    private static final Map<String, Op> FUNCTIONS =
            new TreeMap<>(Map.of("asin", Op.ARCSIN, "acos", Op.ARCCOS, "atan", Op.ARCTAN));
    private static final Map<String, Law> LAWS = new TreeMap<>(Map.of(
            "dbinom", Law.BINOMIAL,
            "ddirich", Law.DIRICHLET,
            "dchisq", Law.CHI_SQUARED,
            "dnbinom", Law.NEGATIVE_BINOMIAL));
    private static final Map<String, Op> INVERSE_LINKS =
            new TreeMap<>(Map.of("log", Op.EXP, "logit", Op.ILOGIT, "probit", Op.PHI, "cloglog", Op.ICLOGLOG));
    private static final Map<String, String> NEAREST = Map.of(
            "dflat", "a wide proper prior such as dnorm(0, 1.0E-6)",
            "dmt", "dmnorm with its precision multiplied by a dgamma(k/2, k/2) variable",
            "dmnorm.vcov", "dmnorm with the inverse of the covariance",
            "dscaled.gamma", "a dt(0, 1/s^2, df) T(0,) prior on the standard deviation",
            "dscaled.wishart", "dwish",
            "dgen.gamma", "dgamma or dweib",
            "dhyper", "dbin",
            "dgeom", "dnegbin(p, 1)",
            "car.normal", "dmnorm with a proper precision matrix",
            "dsum", "dnorm around the sum, with a high precision");

    static {
        for (Op op : Op.values()) {
            if (Character.isLetter(op.spelling().charAt(0))) {
                FUNCTIONS.put(op.spelling(), op);
            }
        }
        for (Law law : Law.values()) {
            LAWS.put(law.spelling(), law);
        }
    }

    private Vocabulary() {}

    static Op function(String name, String place) {
        return find(FUNCTIONS, name, "function", place);
    }

    static Op inverseLink(String name, String place) {
        return find(INVERSE_LINKS, name, "link function", place);
    }

    static Law law(String name, String place) {
        if (NEAREST.containsKey(name)) {
            throw new BadInputException(
                    place, name + " is not covered; the nearest thing that works is " + NEAREST.get(name));
        }
        return find(LAWS, name, "distribution", place);
    }

    private static <T> T find(Map<String, T> known, String name, String noun, String place) {
        T found = known.get(name);
        if (found == null) {
            throw new BadInputException(
                    place,
                    "there is no " + noun + " " + Words.quoted(name) + "; "
                            + Words.suggest(name, known.keySet(), noun + "s"));
        }
        return found;
    }
}
