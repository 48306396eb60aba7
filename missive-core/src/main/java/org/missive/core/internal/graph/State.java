package org.missive.core.internal.graph;

import java.util.IdentityHashMap;

/** What a running method knows: a belief for each node and a site for each site fragment. One thread owns it. */
public final class State {
    private final IdentityHashMap<Slot<?>, Object> values;

    public State() {
        this(new IdentityHashMap<>());
    }

    private State(IdentityHashMap<Slot<?>, Object> values) {
        this.values = values;
    }

    @SuppressWarnings("unchecked") // set() stores only a T under a Slot<T>
    public <T> T get(Slot<T> slot) {
        Object value = values.get(slot);
        if (value == null) {
            value = slot.initial();
            values.put(slot, value);
        }
        return (T) value;
    }

    public <T> void set(Slot<T> slot, T value) {
        values.put(slot, value);
    }

    /** Takes over every value of another state. */
    public void adopt(State other) {
        values.putAll(other.values);
    }

    /** Drops a slot's value, to free its memory. */
    public void forget(Slot<?> slot) {
        values.remove(slot);
    }

    /** A state that can change apart from this one. The values are immutable, so this is cheap. */
    public State copy() {
        return new State(new IdentityHashMap<>(values));
    }
}
