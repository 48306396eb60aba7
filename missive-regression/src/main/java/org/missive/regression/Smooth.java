package org.missive.regression;

/** One fitted curve of a model. */
public interface Smooth extends Curve {
    /** Returns its effective degrees of freedom: 1 for a straight line. */
    double edf();

    /**
     * Returns this curve minus another of the same fit and variable. For two levels of one {@code s(x, by=f)}, the
     * contrast includes the levels' difference in the term {@code f}, if the model has it.
     */
    Curve minus(Smooth other);
}
