package org.missive.regression.internal.penalty;

import org.missive.data.internal.json.JsonObject;

/** Opens saved penalties. */
public final class Penalties {

    private Penalties() {}

    public static Penalty read(JsonObject json) {
        return switch (json.text("kind")) {
            case "ridge" -> new Ridge(json.number("amplitude"));
            default -> throw new IllegalArgumentException("no penalty is called " + json.text("kind"));
        };
    }
}
