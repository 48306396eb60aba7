package org.missive.regression.internal.term;

import java.util.List;
import java.util.Set;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.Frame;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.basis.NoBasis;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.penalty.Penalty;

/** sparse(a + b + c): linear terms whose coefficients share a prior that shrinks or selects. They stay linear terms. */
record SparseTerm(String label, List<String> linearTerms, int size, MixedModelForm form) implements PenalizedTerm {
    private static final int LONGEST_LABEL = 30;

    /** Freezes a call whose arguments are the expanded terms. */
    static SparseTerm freeze(Expression.Call call, TermContext context) {
        List<String> labels = call.arguments().stream().map(Expression::text).toList();
        String all = String.join(" + ", labels);
        String inner = all.length() <= LONGEST_LABEL || labels.size() < 3
                ? all
                : labels.get(0) + " + ... + " + labels.get(labels.size() - 1);
        Expression.Call brief =
                new Expression.Call("sparse", List.of(call.arguments().get(0)), call.options());
        SparsePriors.check(brief, "sparse(a + b + c)", 1);
        Penalty penalty = SparsePriors.of(brief, context, "horseshoe", Math.sqrt(labels.size()));
        return new SparseTerm(
                "sparse(" + inner + ")",
                labels,
                labels.size(),
                MixedModelForm.of(new NoBasis(), List.of(), List.of(), penalty));
    }

    @Override
    public Set<String> columns() {
        return Set.of();
    }

    @Override
    public String name(int curve) {
        return label;
    }

    @Override
    public List<String> variables() {
        return List.of();
    }

    @Override
    public List<Strip> strips(Frame frame, int first) {
        return List.of();
    }

    @Override
    public JsonObject json() {
        return new JsonObject()
                .put("kind", "sparse")
                .put("label", label)
                .put("terms", linearTerms)
                .put("form", form.json());
    }

    static SparseTerm read(JsonObject json) {
        List<String> terms = json.texts("terms");
        return new SparseTerm(json.text("label"), terms, terms.size(), MixedModelForm.read(json.object("form")));
    }
}
