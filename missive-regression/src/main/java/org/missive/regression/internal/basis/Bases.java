package org.missive.regression.internal.basis;

import org.missive.data.internal.json.JsonObject;

/** Opens saved bases. */
public final class Bases {

    private Bases() {}

    public static Basis read(JsonObject json) {
        return switch (json.text("kind")) {
            case "cubic" -> new CubicSplines(json.numbers("knots"));
            default -> throw new IllegalArgumentException("no basis is called " + json.text("kind"));
        };
    }
}
