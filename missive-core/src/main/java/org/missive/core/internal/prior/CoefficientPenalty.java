package org.missive.core.internal.prior;

import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;

/** A prior that pulls some coefficients towards zero. */
public interface CoefficientPenalty extends Fragment {

    /** The number of its coefficients, less the share of their precision that it supplies. */
    double effectiveDegrees(State state);
}
