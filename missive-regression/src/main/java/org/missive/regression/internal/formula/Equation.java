package org.missive.regression.internal.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Spelling;

/**
 * One formula of a model, with what ties its rows to other rows or other formulas taken out of it.
 *
 * @param plain the formula without ar(), the options of mi() and the middle of (x | p | g)
 * @param shares the name of the covariance that a group term shares, by the term's plain text
 * @param serial the call of ar()
 * @param inferred the columns in mi()
 */
public record Equation(
        Formula written,
        Formula plain,
        Map<String, String> shares,
        Expression.@Nullable Call serial,
        Map<String, Mechanism> inferred) {
    private static final String SEPARATOR = "; ";

    /** Why a predictor's values are missing: by chance alone, given the response, or given the value itself. */
    public enum Mechanism {
        MCAR,
        MAR,
        MNAR
    }

    /** Parses one formula, or several with semicolons between them. */
    public static List<Equation> parseAll(String text) {
        List<Equation> equations = new ArrayList<>();
        int start = 0;
        char quote = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (quote != 0) {
                i += c == '\\' ? 1 : 0;
                quote = c == quote ? 0 : quote;
            } else if (c == '"' || c == '\'' || c == '`') {
                quote = c;
            } else if (c == ';') {
                equations.add(of(Formula.parse(text.substring(start, i))));
                start = i + 1;
            }
        }
        equations.add(of(Formula.parse(text.substring(start))));
        return equations;
    }

    /** The text that {@link #parseAll} takes apart again. */
    public static String join(List<String> formulas) {
        return String.join(SEPARATOR, formulas);
    }

    public static Equation of(Formula formula) {
        List<Expression.Call> serial = new ArrayList<>();
        Map<String, String> shares = new HashMap<>();
        Map<String, Mechanism> inferred = new LinkedHashMap<>();
        Expression right = withoutSerial(formula.right(), serial);
        if (serial.size() > 1) {
            throw new BadInputException(serial.get(1).text(), "the formula has ar() already; remove one");
        }
        if (formula.response() instanceof Expression.Call call
                && call.function().equals("mi")) {
            throw new BadInputException(call.text(), "mi() marks a predictor; write the column alone on the left");
        }
        Formula plain = new Formula(formula.response(), simplify(right, shares, inferred));
        return new Equation(formula, plain, shares, serial.isEmpty() ? null : serial.get(0), inferred);
    }

    /** The order of the autoregression, or zero. */
    public int serialOrder() {
        return serial == null
                ? 0
                : serial.wholeNumber("p", serial.options().getOrDefault("p", new Expression.Constant(1)), 1, 2);
    }

    /** A formula that names every column which any of the equations reads. */
    public static Formula union(List<Equation> equations) {
        List<Expression> all = new ArrayList<>();
        for (int k = 0; k < equations.size(); k++) {
            Equation equation = equations.get(k);
            all.add(equation.plain.right());
            all.addAll(k > 0 && !equation.namesNoise() ? List.of(equation.plain.response()) : List.of());
            all.addAll(equation.serial == null ? List.of() : List.of(equation.serial));
        }
        return new Formula(
                equations.get(0).plain.response(), all.size() == 1 ? all.get(0) : new Expression.Operation("+", all));
    }

    /** Whether its left side is sigma, which after another formula stands for that one's noise level. */
    public boolean namesNoise() {
        return plain.response().equals(new Expression.Name("sigma"));
    }

    private static boolean isSerial(Expression expression) {
        return expression instanceof Expression.Call call && call.function().equals("ar");
    }

    private static Expression withoutSerial(Expression expression, List<Expression.Call> found) {
        boolean sum = expression instanceof Expression.Operation operation
                && operation.operator().equals("+");
        if (sum || isSerial(expression)) {
            List<Expression> kept = new ArrayList<>();
            for (Expression term : sum ? expression.children() : List.of(expression)) {
                if (isSerial(term)) {
                    found.add(((Expression.Call) term).checked(0, 2, "ar(p=1), ar(time) or ar(time, g, p=2)", "p"));
                } else {
                    kept.add(withoutSerial(term, found));
                }
            }
            return kept.isEmpty()
                    ? new Expression.Constant(1)
                    : kept.size() == 1 ? kept.get(0) : new Expression.Operation("+", kept);
        }
        if (expression instanceof Expression.Operation difference
                && difference.operator().equals("-")) {
            List<Expression> operands = new ArrayList<>(difference.operands());
            operands.set(0, withoutSerial(operands.get(0), found));
            return new Expression.Operation("-", operands);
        }
        return expression;
    }

    private static Expression simplify(Expression given, Map<String, String> shares, Map<String, Mechanism> inferred) {
        if (isSerial(given)) {
            throw new BadInputException(
                    given.text(), "it describes the errors, so it is a term by itself, as in y ~ x + ar(p=1)");
        }
        if (given instanceof Expression.Call call && call.function().equals("mi")) {
            return inferredColumn(call, inferred);
        }
        Expression expression = given.map(child -> simplify(child, shares, inferred));
        if (expression instanceof Expression.Bracketed bracketed
                && bracketed.inner() instanceof Expression.Operation bar
                && bar.operator().equals("|")
                && bar.operands().size() == 3
                && bar.operands().get(1).children().isEmpty()) {
            Expression term = new Expression.Bracketed(Expression.Operation.of(
                    bar.operands().get(0), "|", bar.operands().get(2)));
            shares.put(term.text(), bar.operands().get(1).text());
            return term;
        }
        return expression;
    }

    private static Expression inferredColumn(Expression.Call call, Map<String, Mechanism> inferred) {
        call.checked(1, 1, "mi(x) or mi(x, mechanism=\"mnar\")", "mechanism");
        if (!(call.arguments().get(0) instanceof Expression.Name column)) {
            throw new BadInputException(
                    call.text(), "mi() takes a column; put any transform outside it, as in I(mi(x)^2)");
        }
        Expression option = call.options().get("mechanism");
        if (option == null) {
            inferred.putIfAbsent(column.name(), Mechanism.MCAR);
        } else {
            String spelt = option instanceof Expression.Text text ? text.value() : option.text();
            infer(inferred, column.name(), Spelling.parse(Mechanism.class, spelt, call.text()));
        }
        return new Expression.Call("mi", call.arguments(), Map.of());
    }

    /** Records a column's mechanism. The default gives way to any other. */
    public static void infer(Map<String, Mechanism> inferred, String column, Mechanism mechanism) {
        Mechanism before = inferred.getOrDefault(column, Mechanism.MCAR);
        if (before != Mechanism.MCAR && mechanism != Mechanism.MCAR && before != mechanism) {
            throw new BadInputException("mi(" + column + ")", "it has two mechanisms; give one");
        }
        inferred.put(column, mechanism == Mechanism.MCAR ? before : mechanism);
    }
}
