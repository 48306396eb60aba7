package org.missive.regression.internal.basis;

import org.missive.data.internal.json.JsonObject;

/** Opens saved bases. */
public final class Bases {

    private Bases() {}

    public static Basis read(JsonObject json) {
        return switch (json.text("kind")) {
            case "cubic" -> new CubicSplines(json.numbers("knots"));
            case "splines" -> new BSplines(json.numbers("knots"), json.index("degree"));
            case "cyclic" -> new Cyclic(new CubicSplines(json.numbers("knots")));
            case "tensor" -> new TensorProduct(json.objects("margins", Bases::read));
            case "thinPlate" -> new ThinPlate(json.rows("ranges"), json.rows("knots"));
            case "wavelets" -> new Wavelets(json.numbers("range"), json.index("levels"));
            case "none" -> new NoBasis();
            default -> throw new IllegalArgumentException("no basis is called " + json.text("kind"));
        };
    }
}
