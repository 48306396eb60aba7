package org.missive.models.general;

/** How one variable, and the factor that defines it, are treated. Rules may be mixed freely; there is one objective for any mix. */
public enum FactorRule {
    /**
     * The default. The Gaussian entries that the factor relates linearly are kept jointly Gaussian, and the discrete ones
     * that it reads are kept dependent, with exact messages among them. Its other messages are variational.
     */
    SUM_PRODUCT,
    /** Mean field: the factor ties nothing together in the posterior. */
    VMP,
    /** Expectation propagation, for a non-conjugate factor that reads one linear function of Gaussian variables. */
    EP,
    /** The second-order expansion at the mean, for the same factors as {@link #EP}. */
    LAPLACE,
    /** The variable gets a point estimate: its mode given the others' beliefs. Under a flat prior this is EM. */
    EM
}
