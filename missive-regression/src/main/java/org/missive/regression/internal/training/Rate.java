package org.missive.regression.internal.training;

import java.io.Serializable;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.rows.Responses;

/** The total of some responses, and the logarithm of their exposure. */
public record Rate(double total, double logExposure) implements Serializable {
    public static Rate of(Responses responses) {
        double[] offsets = responses.offsets();
        return new Rate(
                Vectors.sum(responses.values()),
                offsets == null ? Math.log(responses.values().length) : Logistic.logSumExp(offsets));
    }

    public Rate plus(Rate other) {
        return new Rate(total + other.total, Logistic.logSumExp(new double[] {logExposure, other.logExposure}));
    }

    /** The intercept of a log-linear model with no other term, on which its prior is centred to be free of units. */
    public double log() {
        return Math.log(total) - logExposure;
    }
}
