package org.missive.regression.internal.formula;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.BadInputException;

/** Rewrites the smooths that vary between groups, bs="re", bs="fs" and w(x, g), as group effects. */
final class GroupSmooths {

    private GroupSmooths() {}

    static boolean isOne(Expression.Call call) {
        return (call.function().equals("w") && call.arguments().size() == 2)
                || (call.function().equals("s") && (hasBasis(call, "re") || hasBasis(call, "fs")));
    }

    private static boolean hasBasis(Expression.Call call, String name) {
        return new Expression.Text(name).equals(call.options().get("bs"));
    }

    /** Adds a call's effects, leaving out any intercept or slope that its grouping has already. */
    static void add(Expression.Call call, List<Formula.Group> groups) {
        if (hasBasis(call, "re")) {
            call.checked(1, 2, "s(g, bs=\"re\"), or s(x, g, bs=\"re\") for slopes", "bs");
            List<Expression> slope =
                    call.arguments().subList(0, call.arguments().size() - 1);
            Terms effects = new Terms(slope.isEmpty(), slope.isEmpty() ? List.of() : List.of(slope));
            groups.add(new Formula.Group(call.text(), effects, /* correlated= */ false, grouping(call), List.of()));
            return;
        }
        boolean spline = call.function().equals("s");
        if (spline) {
            call.checked(2, 2, "s(x, g, bs=\"fs\") or s(x, g, bs=\"fs\", k=6)", "bs", "k");
        } else if (call.options().containsKey("by")) {
            throw new BadInputException(call.text(), "a curve for each group takes no by; remove it");
        }
        List<Expression> grouping = grouping(call);
        Expression x = call.arguments().get(0);
        Expression line = new Expression.Call("scale", List.of(x), Map.of());
        boolean intercept = true;
        boolean slope = spline;
        for (Formula.Group group : groups) {
            if (group.grouping().equals(grouping)) {
                List<List<Expression>> products = group.effects().products();
                intercept &= !group.effects().intercept();
                slope &= !products.contains(List.of(x)) && !products.contains(List.of(line));
            }
        }
        Map<String, Expression> options = new LinkedHashMap<>(call.options());
        options.remove("bs");
        if (!spline) {
            options.putIfAbsent("levels", new Expression.Constant(4));
        }
        Expression.Call curve = new Expression.Call(call.function(), List.of(x), options);
        Terms effects = new Terms(intercept, slope ? List.of(List.of(line)) : List.of());
        groups.add(new Formula.Group(call.text(), effects, /* correlated= */ false, grouping, List.of(curve)));
    }

    private static List<Expression> grouping(Expression.Call call) {
        List<List<Expression>> products = Terms.of(
                        call.arguments().get(call.arguments().size() - 1), List.of())
                .products();
        if (products.size() != 1) {
            throw new BadInputException(call.text(), "its last variable must be one grouping, such as g or a:b");
        }
        return products.get(0);
    }
}
