package org.missive.regression.internal.term;

import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.formula.Expression;

/** The kinds of penalized term. */
public final class PenalizedTerms {

    private PenalizedTerms() {}

    /** Freezes one of the calls that a formula sets apart as penalized. */
    public static PenalizedTerm freeze(Expression.Call call, TermContext context) {
        return switch (call.function()) {
            case "sparse" -> SparseTerm.freeze(call, context);
            case "lf" -> FunctionalTerm.freeze(call, context);
            default -> SmoothTerm.freeze(call, context);
        };
    }

    public static PenalizedTerm read(JsonObject json) {
        return switch (json.text("kind")) {
            case "smooth" -> SmoothTerm.read(json);
            case "sparse" -> SparseTerm.read(json);
            case "functional" -> FunctionalTerm.read(json);
            default -> throw new IllegalArgumentException("no term is called " + json.text("kind"));
        };
    }
}
