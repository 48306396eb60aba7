package org.missive.core.internal.discrete;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;

/** The tables and evidence of a discrete node that depend on no other node. They are their own message. */
public final class KnownTables implements Fragment {
    private final DiscreteNode node;
    private final LogTables tables;

    public KnownTables(DiscreteNode node, LogTables tables) {
        tables.requireOn(node.propagation().network());
        this.node = node;
        this.tables = tables.copy();
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(node, (state, inbox) -> inbox.addAll(tables)));
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(node).expected(tables);
    }
}
