package org.missive.regression;

/** What happens to the variance parameters. Later releases may add constants. */
public enum Method {
    /** The most accurate fast posterior for the model. {@link Fit#method()} names what ran. */
    AUTO,
    /** Mean-field variational message passing. It is too sure of variance parameters. */
    VMP,
    /** Expectation propagation on the variances as well as the rows. */
    EP,
    /** Restricted maximum likelihood: estimates and standard errors, with no priors. */
    REML,
    /** Maximum likelihood: estimates and standard errors, with no priors. */
    ML,
    /** The penalties that minimize generalized cross-validation. */
    GCV,
    /** The penalties that minimize Akaike's criterion. */
    AIC,
    /** The penalties that minimize Akaike's criterion corrected for small samples. */
    AICC,
    /** The penalties that minimize Mallows's Cp. */
    CP,
    /** The penalties that minimize the leave-one-out deviance. */
    CV,
    /** Draws from the exact posterior, by Gibbs sampling. */
    GIBBS,
    /** Semi-implicit variational inference. */
    SIVI,
    /** As {@link #SIVI}, with each term's covariance from the mean-field formula. */
    SIMFVI
}
