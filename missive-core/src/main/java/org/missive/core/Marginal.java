package org.missive.core;

/** The posterior distribution of one number. It need not be Gaussian. Instances are immutable. */
public interface Marginal {
    /** Returns the posterior mean. */
    double mean();

    /** Returns the posterior standard deviation. */
    double sd();

    /** Returns the value below which the given probability lies, for a probability strictly between 0 and 1. */
    double quantile(double probability);
}
