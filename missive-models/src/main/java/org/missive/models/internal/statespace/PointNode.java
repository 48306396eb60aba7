package org.missive.models.internal.statespace;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.Node;

/** A parameter that EM holds at a point. Its one fragment hands over the best value for the other beliefs. */
final class PointNode<T> implements Node<AtomicReference<T>, PointNode.Point<T>> {
    private final T start;

    /** A point mass. */
    record Point<T>(T value) implements Belief {
        @Override
        public double entropy() {
            return 0;
        }
    }

    PointNode(T start) {
        this.start = start;
    }

    @Override
    public Point<T> initial() {
        return new Point<>(start);
    }

    @Override
    public AtomicReference<T> emptyInbox() {
        return new AtomicReference<>(start);
    }

    @Override
    public Point<T> belief(AtomicReference<T> inbox) {
        return new Point<>(Objects.requireNonNull(inbox.get()));
    }
}
