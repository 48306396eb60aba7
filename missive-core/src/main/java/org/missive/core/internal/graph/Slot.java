package org.missive.core.internal.graph;

/** A key to one piece of a running method's state. Slots are compared by identity. */
public interface Slot<T> {
    /** The value before anything has been computed. */
    T initial();
}
