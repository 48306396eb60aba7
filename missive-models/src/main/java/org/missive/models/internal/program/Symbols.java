package org.missive.models.internal.program;

import java.util.HashMap;
import java.util.Map;

/** Numbers the names of one program. */
public final class Symbols {
    private final Map<String, Symbol> byName = new HashMap<>();
    private int count;

    /** The symbol of the array with this name. */
    public Symbol array(String name) {
        return byName.computeIfAbsent(name, this::fresh);
    }

    /** A symbol that no other shares, whatever its name. */
    public Symbol fresh(String name) {
        return new Symbol(count++, name);
    }

    public int count() {
        return count;
    }

    public boolean has(String name) {
        return byName.containsKey(name);
    }

    /** These symbols, unaffected by any that are made later. */
    public Symbols copy() {
        Symbols copy = new Symbols();
        copy.byName.putAll(byName);
        copy.count = count;
        return copy;
    }
}
