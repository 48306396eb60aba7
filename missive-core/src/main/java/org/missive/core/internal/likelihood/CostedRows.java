package org.missive.core.internal.likelihood;

/** Rows whose site is refreshed at a cost that is known from their sizes. */
public interface CostedRows {

    /** Rough nanoseconds for a refresh. */
    double cost();
}
