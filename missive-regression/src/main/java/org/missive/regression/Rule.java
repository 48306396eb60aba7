package org.missive.regression;

/** How a row that is not Gaussian becomes a message. Later releases may add constants. */
public enum Rule {
    /** Expectation propagation, the most accurate. For every family. */
    EP,

    /** The Gaussian variational approximation, in closed form or by quadrature. For every family. */
    GVA,
    /** Pólya-Gamma variables, the Jaakkola-Jordan bound. For the logit link and the negative binomial. */
    POLYA_GAMMA,
    /** Albert and Chib's latent normal variables. For the probit link. */
    ALBERT_CHIB,
    /** A second bound by Jensen's inequality, in closed form. For the logit link and the negative binomial. */
    JENSEN,
    /** Laplace's method, at the mode. For the methods that give point estimates. */
    LAPLACE
}
