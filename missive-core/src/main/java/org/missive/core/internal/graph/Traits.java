package org.missive.core.internal.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * What a kind of fragment can do.
 *
 * @param name what users know the kind as
 * @param lacks the mathematical reason for each capability that it does not have
 */
public record Traits(String name, Map<Capability, String> lacks) {
    /** A kind that has every capability. */
    public static Traits of(String name) {
        return new Traits(name, Map.of());
    }

    public Traits without(String reason, Capability... capabilities) {
        Map<Capability, String> all = new HashMap<>(lacks);
        Arrays.stream(capabilities).forEach(capability -> all.putIfAbsent(capability, reason));
        return new Traits(name, Map.copyOf(all));
    }

    /** Also lacks what another kind lacks. A reason that this kind has already is kept. */
    public Traits limitedBy(Traits other) {
        Map<Capability, String> all = new HashMap<>(other.lacks);
        all.putAll(lacks);
        return new Traits(name, Map.copyOf(all));
    }

    public boolean has(Capability capability) {
        return !lacks.containsKey(capability);
    }
}
