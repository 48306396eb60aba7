package org.missive.core.internal.discrete;

import org.missive.core.internal.graph.Node;

/**
 * A whole discrete network as one node of a variational graph: structured mean field, with sum-product inside. A
 * fragment adds its expected log table to the inbox, and reads back the marginal of that table's scope.
 *
 * <p>With loopy propagation the entropy is Bethe's, so the graph's objective is no longer a bound; and whoever runs the
 * graph should look at the belief's outcome.
 */
public final class DiscreteNode implements Node<LogTables, DiscreteBelief> {
    private final Propagation propagation;
    private final LogTables start;

    /** A node that starts uniform. */
    public DiscreteNode(Propagation propagation) {
        this(propagation, new LogTables(propagation.network()));
    }

    /** A node that starts from given tables, such as the evidence or noise that breaks a symmetry. */
    public DiscreteNode(Propagation propagation, LogTables start) {
        start.requireOn(propagation.network());
        this.propagation = propagation;
        this.start = start.copy();
    }

    public Propagation propagation() {
        return propagation;
    }

    @Override
    public DiscreteBelief initial() {
        return propagation.propagate(start);
    }

    @Override
    public LogTables emptyInbox() {
        return new LogTables(propagation.network());
    }

    @Override
    public DiscreteBelief belief(LogTables inbox) {
        return propagation.propagate(inbox);
    }
}
