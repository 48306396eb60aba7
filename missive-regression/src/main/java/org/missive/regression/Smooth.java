package org.missive.regression;

/** One fitted curve of a model. */
public interface Smooth {
    /** Returns its name, such as {@code s(age)} or {@code s(age):sexF}. */
    String name();

    /** Returns its effective degrees of freedom: 1 for a straight line. */
    double edf();
}
