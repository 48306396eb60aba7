package org.missive.models.internal.factor;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;

/** The one node that is collecting messages, with its inbox. */
record MessageTarget(Node<?, ?> node, Object inbox) {
    /** A node's inbox if it is the one collecting, and otherwise null. */
    @SuppressWarnings("unchecked") // an edge pairs a node with its own inbox
    <I> @Nullable I of(Node<I, ?> wanted) {
        return wanted == node ? (I) inbox : null;
    }

    /** An edge to each of some nodes, all served by one rule. */
    static List<Edge<?>> edges(Stream<? extends Node<?, ?>> nodes, BiConsumer<State, MessageTarget> send) {
        return nodes.distinct().<Edge<?>>map(node -> edge(node, send)).toList();
    }

    private static <I> Edge<I> edge(Node<I, ?> node, BiConsumer<State, MessageTarget> send) {
        return new Edge<>(node, (state, inbox) -> send.accept(state, new MessageTarget(node, inbox)));
    }
}
