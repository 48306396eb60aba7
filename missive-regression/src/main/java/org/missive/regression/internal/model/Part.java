package org.missive.regression.internal.model;

import java.util.List;
import org.missive.core.internal.util.Spelling;

/**
 * What one formula is to a model of several.
 *
 * @param name what users call it, such as the response's name or "sigma"
 * @param prefix what the names of its parameters start with
 * @param serialOrder the order of its errors' autoregression, or zero
 * @param shares for each grouping and each of its sets of effects, the name of the covariance that it shares, or ""
 */
public record Part(String name, String prefix, Role role, int serialOrder, List<List<String>> shares) {
    /** The one formula of an ordinary model. */
    public static final Part WHOLE = new Part("", "", Role.RESPONSE, 0, List.of());

    /** What a formula describes. */
    public enum Role {
        RESPONSE,
        /** A Gaussian response whose noise level is the next part. */
        NOISY_RESPONSE,
        /** The logarithm of a noise level, in the response's own units. */
        NOISE,
        /** A predictor with missing values. */
        PREDICTOR,
        /** Whether such a predictor is observed. */
        SELECTION,
        /** The classifier of one pair of classes. */
        CONTEST;

        /** Whether it is of interest in itself, rather than a means to infer missing values. */
        public boolean isPrincipal() {
            return this != PREDICTOR && this != SELECTION;
        }
    }

    /** The full name of a coefficient, an effect or a curve. */
    public String named(String term) {
        return prefix + term;
    }

    /** The full name of a parameter of the response's distribution, such as sigma_height. */
    public String named(Likelihood.Parameter parameter) {
        return Spelling.of(parameter) + (prefix.isEmpty() ? "" : "_" + name);
    }
}
