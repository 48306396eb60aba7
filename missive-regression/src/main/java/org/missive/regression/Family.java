package org.missive.regression;

/** The distribution of the response. Later releases may add constants. */
public enum Family {
    /** Normal, with parameter {@code sigma}. */
    GAUSSIAN,
    /** Successes in trials: a 0/1 or two-level response, {@code cbind(wins, losses)}, or proportions with weights. */
    BINOMIAL,
    /** Counts whose variance equals their mean. */
    POISSON,
    /** Counts with variance μ + μ²/{@code shape}. */
    NEGBINOMIAL,
    /** Positive numbers with variance μ²/{@code shape}. */
    GAMMA,
    /** Student's t, with scale {@code sigma} and {@code nu} degrees of freedom. */
    STUDENT,
    /** Counts with {@code dispersion} times a Poisson variance. New observations have no interval. */
    QUASIPOISSON,
    /** Successes in several trials, with {@code dispersion} times a binomial variance. New observations have no interval. */
    QUASIBINOMIAL,
    /** No distribution: the support vector classifier of two or more classes, which predicts a class and a margin. */
    HINGE
}
