package org.missive.regression.internal.penalty;

import org.missive.data.internal.json.JsonObject;

/** Opens saved penalties. */
public final class Penalties {

    private Penalties() {}

    public static Penalty read(JsonObject json) {
        return switch (json.text("kind")) {
            case "ridge" -> new Ridge(json.number("amplitude"));
            case "none" -> new NoPenalty();
            case "directional" -> new Directional(json.rows("roughness"), json.numbers("amplitudes"));
            case "adaptive" ->
                new Adaptive(
                        json.rows("rows"), json.index("free"), json.number("amplitude"), json.number("innerAmplitude"));
            case "shrinkage" ->
                new Shrinkage(
                        json.text("prior"),
                        json.number("shape"),
                        json.number("inclusion"),
                        json.number("amplitude"),
                        json.truth("meanField"));
            case "thresholded" ->
                new Thresholded(
                        json.text("penalty"),
                        json.number("shape"),
                        json.number("lambda"),
                        json.text("criterion"),
                        json.index("folds"));
            default -> throw new IllegalArgumentException("no penalty is called " + json.text("kind"));
        };
    }
}
