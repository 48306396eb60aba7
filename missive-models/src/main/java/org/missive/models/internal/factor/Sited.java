package org.missive.models.internal.factor;

import org.missive.core.internal.graph.State;

/** A factor that can be stood in for by a Gaussian site in each row. Until it is first refreshed, it is variational. */
public interface Sited {
    /** Moves the sites a share of the way to those that match the factor at the current beliefs. */
    void refresh(State state, double length);
}
