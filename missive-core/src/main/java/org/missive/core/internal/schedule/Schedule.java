package org.missive.core.internal.schedule;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;

/** One sweep over a graph, and the objective by which sweeps are judged. */
public interface Schedule {
    /**
     * Updates every belief once.
     *
     * @param length the share, above 0 and at most 1, of the way to their proposals that non-conjugate sites should go
     */
    void sweep(State state, double length);

    /** The lower bound on the log evidence, or the approximation that stands in for it: minus the free energy. */
    double objective(State state);

    /** Whether a short enough step never lowers the objective. If not, it is only stationary at the solution. */
    boolean bounded();

    /** Refreshes a graph's sites, then updates its latent nodes and its hyperparameters in turn. */
    static Schedule of(FactorGraph graph) {
        List<Slot<?>> order = new ArrayList<>(graph.sites());
        order.addAll(graph.latents());
        order.addAll(graph.hyperparameters());
        return of(graph, order);
    }

    /** Visits nodes, which are updated, and site fragments, which are refreshed, in a given order. They may repeat. */
    static Schedule of(FactorGraph graph, List<? extends Slot<?>> order) {
        return new InOrder(graph, List.copyOf(order));
    }
}
