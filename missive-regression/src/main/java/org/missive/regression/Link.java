package org.missive.regression;

/** The function of the response's mean that is linear in the coefficients. Later releases may add constants. */
public enum Link {
    /** For gaussian and student. */
    IDENTITY,
    /** For poisson, negbinomial and gamma. */
    LOG,
    /** The default for binomial. */
    LOGIT,
    /** For binomial. */
    PROBIT,
    /** For binomial: the complementary log-log. */
    CLOGLOG
}
