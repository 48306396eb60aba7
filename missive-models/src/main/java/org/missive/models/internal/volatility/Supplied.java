package org.missive.models.internal.volatility;

import org.missive.core.internal.graph.Slot;

/** Data or a prior that fragments read from the state, so that a graph built once can take one step after another. */
public record Supplied<T>(T initial) implements Slot<T> {}
