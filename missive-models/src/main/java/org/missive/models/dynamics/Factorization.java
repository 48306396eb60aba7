package org.missive.models.dynamics;

/** Which dependence the beliefs keep. Layers and parameters are always independent of each other. */
public enum Factorization {
    /** Each layer's steps are jointly Gaussian. */
    STRUCTURED,
    /** Each step is independent of the others, which makes intervals too narrow. */
    MEAN_FIELD
}
