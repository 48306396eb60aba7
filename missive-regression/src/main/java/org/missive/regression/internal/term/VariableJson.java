package org.missive.regression.internal.term;

import java.util.List;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Parser;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.regression.internal.variable.Levels;

/** A frozen variable in the model file. */
public final class VariableJson {

    private VariableJson() {}

    public static JsonObject write(FrozenVariable variable) {
        return new JsonObject()
                .put("label", variable.label())
                .put("parts", texts(variable.parts()))
                .put(
                        "levels",
                        variable.levels() == null ? null : variable.levels().labels())
                .put("range", variable.range());
    }

    public static FrozenVariable read(JsonObject json) {
        double[] range = json.has("range") ? json.numbers("range") : null;
        if (range != null && range.length != 2) {
            throw new IllegalArgumentException("\"range\" is not a pair");
        }
        return new FrozenVariable(
                json.text("label"), parts(json), json.has("levels") ? new Levels(json.texts("levels")) : null, range);
    }

    public static List<String> texts(List<Expression> parts) {
        return parts.stream().map(Expression::text).toList();
    }

    public static List<Expression> parts(JsonObject json) {
        return json.texts("parts").stream().map(Parser::parse).toList();
    }
}
