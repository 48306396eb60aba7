package org.missive.regression;

/** What happens to the variance parameters. Later releases may add constants. */
public enum Method {
    /** The most accurate fast posterior for the model. {@link Fit#method()} names what ran. */
    AUTO,
    /** Mean-field variational message passing. It is too sure of variance parameters. */
    VMP
}
