package org.missive.regression;

/** The priors of all parameters that are not given one by name. */
public enum Priors {
    /** Weakly informative and free of units. */
    DEFAULT,
    /** The nearly flat priors of the literature. */
    DIFFUSE
}
