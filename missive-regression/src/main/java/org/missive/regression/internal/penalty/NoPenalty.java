package org.missive.regression.internal.penalty;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.CoefficientPenalty;
import org.missive.data.internal.json.JsonObject;

/** The penalty of a term whose functions are all free, as fx=TRUE asks. */
public record NoPenalty() implements Penalty, CoefficientPenalty {

    @Override
    public Penalized attach(CoefficientNode coefficients, int[] indices, String name) {
        return new Penalized(indices, this, List.of(), List.of(), List.of());
    }

    @Override
    public JsonObject json() {
        return new JsonObject().put("kind", "none");
    }

    @Override
    public double effectiveDegrees(State state) {
        return 0;
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of();
    }

    @Override
    public double expectedLogFactor(State state) {
        return 0;
    }
}
