package org.missive.regression.internal.formula;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** A parsed formula, not yet tied to data. */
public record Formula(Expression response, Expression right) {
    static final Expression DOT = new Expression.Name(".");

    /** The functions that make a penalized term. */
    private static final Set<String> PENALIZED = Set.of("s", "te", "ti", "w", "lf", "sparse");

    /**
     * A formula's terms, sorted by kind.
     *
     * @param smooths the calls of penalized terms
     * @param offsets the arguments of offset()
     */
    public record Parts(Terms linear, List<Expression.Call> smooths, List<Group> groups, List<Expression> offsets) {

        /** These terms without lf(), whose columns alone may have gaps. */
        public Parts withoutCurves() {
            return new Parts(
                    linear, smooths.stream().filter(call -> !isCall(call, "lf")).toList(), groups, offsets);
        }
    }

    /**
     * Effects that vary between the levels of a grouping.
     *
     * @param grouping the variables whose combinations are the groups
     * @param curves smooths, of which each group has a copy
     */
    public record Group(
            String text, Terms effects, boolean correlated, List<Expression> grouping, List<Expression.Call> curves) {}

    public static Formula parse(String typed) {
        // Accents are composed, as they are in the tables that are read.
        String text = typed.chars().allMatch(c -> c < 128) ? typed : Normalizer.normalize(typed, Normalizer.Form.NFC);
        if (!text.strip().startsWith("~")
                && Parser.parse(text) instanceof Expression.Operation whole
                && whole.operator().equals("~")
                && whole.operands().size() == 2) {
            return new Formula(whole.operands().get(0), whole.operands().get(1));
        }
        throw new BadInputException(
                "formula " + Words.quoted(text), "it needs a response, one ~ and terms, as in \"y ~ x + (1 | g)\"");
    }

    public String text() {
        return response.text() + " ~ " + right.text();
    }

    /** Expands the formula. A dot stands for the available columns that are not in the response or a special term. */
    public Parts expand(List<String> available) {
        Parts named = sort(Terms.of(right, List.of()), available);
        if (!right.columns().contains(".")) {
            return ColumnTerms.withSparse(named, List.of());
        }
        List<String> dot = new ArrayList<>(available);
        dot.removeAll(response.columns());
        named.smooths().forEach(smooth -> dot.removeAll(smooth.columns()));
        named.offsets().forEach(offset -> dot.removeAll(offset.columns()));
        named.groups().forEach(group -> group.grouping().forEach(part -> dot.removeAll(part.columns())));
        named.groups().forEach(group -> group.curves().forEach(curve -> dot.removeAll(curve.columns())));
        dot.remove("");
        return ColumnTerms.withSparse(sort(Terms.of(right, dot), available), dot);
    }

    /** Whether it may read columns that it does not name: through a dot, or in a run. */
    public boolean readsUnnamed() {
        return right.columns().contains(".") || hasRun(right);
    }

    private static boolean hasRun(Expression expression) {
        return isCall(expression, "lf") || expression.children().stream().anyMatch(Formula::hasRun);
    }

    static boolean isGroupTerm(Expression expression) {
        return expression instanceof Expression.Bracketed bracketed
                && bracketed.inner() instanceof Expression.Operation bar
                && bar.operator().startsWith("|");
    }

    private static boolean isCall(Expression expression, String function) {
        return expression instanceof Expression.Call call && call.function().equals(function);
    }

    private static boolean isPenalized(Expression expression) {
        return expression instanceof Expression.Call call && PENALIZED.contains(call.function());
    }

    private static boolean isSpecial(Expression expression) {
        return isGroupTerm(expression) || isPenalized(expression) || isCall(expression, "offset");
    }

    private static Parts sort(Terms terms, List<String> available) {
        List<List<Expression>> linear = new ArrayList<>();
        List<Expression.Call> smooths = new ArrayList<>();
        List<Group> groups = new ArrayList<>();
        List<Expression> offsets = new ArrayList<>();
        for (List<Expression> product : terms.products()) {
            Expression first = product.get(0);
            if (product.size() > 1 || !isSpecial(first)) {
                linear.add(plain(product, "cannot be part of an interaction; for a curve per level write s(x, by=f)"));
            } else if (isGroupTerm(first)) {
                addGroups(first, groups);
            } else if (isPenalized(first)) {
                smooths.add(ColumnTerms.withRun((Expression.Call) first, available));
            } else {
                offsets.addAll(((Expression.Call) first)
                        .checked(1, 1, "offset(log(t))")
                        .arguments());
            }
        }
        smooths.stream().filter(GroupSmooths::isOne).forEach(call -> GroupSmooths.add(call, groups));
        smooths.removeIf(GroupSmooths::isOne);
        return new Parts(new Terms(terms.intercept(), linear), smooths, groups, offsets);
    }

    static List<Expression> plain(List<Expression> product, String complaint) {
        for (Expression variable : product) {
            if (isSpecial(variable)) {
                throw new BadInputException(variable.text(), "it " + complaint);
            }
        }
        return product;
    }

    private static void addGroups(Expression term, List<Group> groups) {
        Expression.Operation bar = (Expression.Operation) term.children().get(0);
        if (bar.operands().size() != 2) {
            throw new BadInputException(term.text(), "it has more than one bar; write (1 + x | g)");
        }
        Terms effects = Terms.of(bar.operands().get(0), List.of());
        List<List<Expression>> groupings =
                Terms.of(bar.operands().get(1), List.of()).products();
        if (groupings.isEmpty() || (!effects.intercept() && effects.products().isEmpty())) {
            throw new BadInputException(
                    term.text(), "it needs effects before the bar and a column after it, as in (1 | g)");
        }
        effects.products().forEach(product -> plain(product, "cannot stand inside a group effect; move it outside"));
        for (List<Expression> grouping : groupings) {
            plain(grouping, "cannot be a grouping; name a column");
            groups.add(new Group(term.text(), effects, bar.operator().equals("|"), grouping, List.of()));
        }
    }
}
