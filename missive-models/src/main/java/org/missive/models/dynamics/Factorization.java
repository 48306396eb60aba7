package org.missive.models.dynamics;

/** Which dependence the beliefs keep. */
public enum Factorization {
    /**
     * Within a step of the filter, the level is joint with its variance, its noise and its regime, and moments are
     * matched afterwards. This is the closest to the exact filter. A smoother is {@link #STRUCTURED}, and then widens its volatilities for the level's uncertainty.
     */
    JOINT,
    /** Each layer's steps are jointly Gaussian, and independent of other layers and of parameters. */
    STRUCTURED,
    /** Each step is also independent of the others, which makes intervals too narrow. */
    MEAN_FIELD
}
