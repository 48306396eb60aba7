package org.missive.regression.internal.inference;

import org.missive.core.internal.graph.Bundle;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.Effort;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.posterior.Fitted;

/** The likelihood of rows that lie on a cluster, with what a fit must know of them besides. */
public interface RemoteRows extends Bundle {
    /** The number of responses that the rows stand for. */
    double weight();

    /** CᵀWC for some positive weights. */
    BlockMatrix precision(State start);

    /** What is kept here of the rows at a solved state. */
    RowTotals totals(State solved);

    /** The costs of the steps near a solved state, given those of the graph without the rows. */
    Effort effort(State solved, Effort here);

    /** Whether {@link #refine} has a choice. */
    default boolean allowsGroupQuadrature() {
        return false;
    }

    /** Has the groups integrated by quadrature from a solved state on, if its beliefs call for that. */
    default void refine(State solved) {}

    default boolean integratesGroups(State state) {
        return false;
    }

    /** The fit of the whole model, given that of as much as the graph held. */
    default Fitted complete(Fitted here, Model whole) {
        return here;
    }
}
