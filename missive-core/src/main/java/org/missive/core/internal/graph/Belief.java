package org.missive.core.internal.graph;

/** The approximate posterior of one node. Beliefs are immutable. */
public interface Belief {
    /**
     * This belief's share of the bound. A point mass gives the log Jacobian of its node's coordinates instead, which
     * makes the bound a log density in those coordinates.
     */
    double entropy();
}
