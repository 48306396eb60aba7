package org.missive.core.internal.graph;

import java.util.List;

/** One factor of the model. It is immutable: its messages and its term of the bound are functions of the state. */
public interface Fragment {
    List<Edge<?>> edges();

    /** The mean of the factor's logarithm under the beliefs, constants included. */
    double expectedLogFactor(State state);
}
