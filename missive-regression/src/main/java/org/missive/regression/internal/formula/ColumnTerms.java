package org.missive.regression.internal.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** Writes out the terms that stand for many columns: lf(first:last) and sparse(a + b + c). */
final class ColumnTerms {

    private ColumnTerms() {}

    /** A call of lf() with every column of its run as an argument; any other call as it is. */
    static Expression.Call withRun(Expression.Call call, List<String> available) {
        if (!call.function().equals("lf")) {
            return call;
        }
        if (call.arguments().size() != 1
                || !(call.arguments().get(0) instanceof Expression.Operation run)
                || !run.operator().equals(":")
                || run.operands().size() != 2
                || !run.operands().stream().allMatch(Expression.Name.class::isInstance)) {
            throw new BadInputException(
                    call.text(), "it needs the first and last columns of the curve, as in lf(x_1:x_50)");
        }
        int[] ends = run.operands().stream()
                .mapToInt(end -> position(((Expression.Name) end).name(), call, available))
                .toArray();
        if (ends[0] >= ends[1]) {
            throw new BadInputException(
                    call.text(), "its first column does not come before its last; give them in the table's order");
        }
        List<Expression> columns = available.subList(ends[0], ends[1] + 1).stream()
                .<Expression>map(Expression.Name::new)
                .toList();
        return new Expression.Call("lf", columns, call.options());
    }

    private static int position(String name, Expression.Call call, List<String> available) {
        if (!available.contains(name)) {
            throw new BadInputException(
                    call.text(), "no column " + Words.quoted(name) + "; " + Words.suggest(name, available, "columns"));
        }
        return available.indexOf(name);
    }

    /** Moves the terms of each sparse() among the linear ones, and lists them as its arguments. A term written outside it stays free. */
    static Formula.Parts withSparse(Formula.Parts parts, List<String> dot) {
        List<List<Expression>> linear = new ArrayList<>(parts.linear().products());
        Set<Set<Expression>> seen = linear.stream().map(Set::copyOf).collect(Collectors.toCollection(HashSet::new));
        List<Expression.Call> smooths = new ArrayList<>();
        for (Expression.Call call : parts.smooths()) {
            smooths.add(call.function().equals("sparse") ? expanded(call, dot, seen, linear) : call);
        }
        linear.sort(Comparator.comparingInt(List::size));
        return new Formula.Parts(
                new Terms(parts.linear().intercept(), linear), smooths, parts.groups(), parts.offsets());
    }

    private static Expression.Call expanded(
            Expression.Call call, List<String> dot, Set<Set<Expression>> seen, List<List<Expression>> linear) {
        if (call.arguments().size() != 1) {
            throw new BadInputException(call.text(), "it needs one sum of terms; write sparse(a + b + c)");
        }
        List<Expression> terms = new ArrayList<>();
        for (List<Expression> product : Terms.of(call.arguments().get(0), dot).products()) {
            if (seen.add(Set.copyOf(product))) {
                linear.add(Formula.plain(product, "cannot stand inside sparse(); move it outside"));
                terms.add(product.size() == 1 ? product.get(0) : new Expression.Operation(":", product));
            }
        }
        if (terms.isEmpty()) {
            throw new BadInputException(call.text(), "it has no term that is not also outside it; remove it");
        }
        return new Expression.Call("sparse", terms, call.options());
    }
}
