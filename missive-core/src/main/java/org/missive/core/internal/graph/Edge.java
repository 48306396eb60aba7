package org.missive.core.internal.graph;

import java.util.function.BiConsumer;

/** A fragment's link to a node, with the rule that adds its message to the node's inbox. */
public record Edge<I>(Node<I, ?> node, BiConsumer<State, I> send) {}
