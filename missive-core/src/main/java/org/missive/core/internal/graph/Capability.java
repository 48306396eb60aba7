package org.missive.core.internal.graph;

/** Something that a method or a command needs of every fragment in a model. */
public enum Capability {
    /** A term of a lower bound on the evidence. */
    EVIDENCE_BOUND,
    /** A density whose moments under a cavity can be matched. */
    MOMENT_MATCHING,
    /** A likelihood of the variances, with all coefficients integrated out. */
    RESTRICTED_LIKELIHOOD,
    /** A likelihood of the variances and the unpenalized coefficients. */
    LIKELIHOOD,
    /** A deviance that is a sum over rows, and degrees of freedom that are a trace. */
    PREDICTION_CRITERION,
    /** Conditional distributions that can be drawn from exactly. */
    CONDITIONAL_DRAWS,
    /** A bound that can be averaged over a mixture of Gaussians for the coefficients. */
    MIXTURE_BOUND,
    /** A bound that holds when the terms are taken to be independent. */
    INDEPENDENT_TERMS,
    /** The density of each row given all the others. */
    POINTWISE_SCORES,
    /** Messages that can be made of each part of the rows, and added. */
    ADDITIVE,
    /** An exact log density, under which the coefficients are nearly normal given the hyperparameters. */
    EXACT_DENSITY
}
