package org.missive.regression.internal.formula;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** Reads the named arguments of a term, and refuses those that make no sense. */
public record TermOptions(Expression.Call call) {

    public boolean has(String option) {
        return call.options().containsKey(option);
    }

    public int whole(String option, int fallback, int least, int most) {
        Expression given = call.options().get(option);
        return given == null ? fallback : call.wholeNumber(option, given, least, most);
    }

    /** One of some quoted words, the first by default. */
    public String choice(String option, String... known) {
        Expression given = call.options().get(option);
        if (given == null) {
            return known[0];
        }
        if (given instanceof Expression.Text text && List.of(known).contains(text.value())) {
            return text.value();
        }
        String choices = Arrays.stream(known).map(Words::quoted).collect(Collectors.joining(", "));
        throw new BadInputException(
                call.text(), option + " is " + given.text() + "; give, in quotes, one of " + choices);
    }

    /** A number strictly between two limits. */
    public double number(String option, double fallback, double above, double below) {
        Expression given = call.options().get(option);
        if (given == null) {
            return fallback;
        }
        double value = valueOf(given);
        if (!(value > above && value < below)) {
            throw new BadInputException(
                    call.text(),
                    option + " is " + given.text() + "; give a number above " + Words.number(above)
                            + (Double.isInfinite(below) ? "" : " and below " + Words.number(below)));
        }
        return value;
    }

    /** An option written c(least, greatest). */
    public double[] interval(String option, double[] fallback) {
        Expression given = call.options().get(option);
        if (given == null) {
            return fallback;
        }
        double[] ends = items(given).stream().mapToDouble(TermOptions::valueOf).toArray();
        if (ends.length != 2 || !(ends[0] < ends[1])) {
            throw new BadInputException(
                    call.text(), option + " is " + given.text() + "; give two increasing numbers, as in c(0, 24)");
        }
        return ends;
    }

    /** The call for one of several variables: an option written c(a, b) gives it its own value. */
    public Expression.Call margin(int variable) {
        Map<String, Expression> own = new LinkedHashMap<>();
        call.options().forEach((option, given) -> {
            List<Expression> items = items(given);
            if (items.size() != 1 && items.size() != call.arguments().size()) {
                throw new BadInputException(
                        call.text(), option + " has " + items.size() + " values; give one, or one for each variable");
            }
            own.put(option, items.get(items.size() == 1 ? 0 : variable));
        });
        return new Expression.Call(call.function(), List.of(call.arguments().get(variable)), own);
    }

    private static List<Expression> items(Expression given) {
        return given instanceof Expression.Call list && list.function().equals("c") ? list.arguments() : List.of(given);
    }

    private static double valueOf(Expression given) {
        if (given instanceof Expression.Unary unary && unary.operator().equals("-")) {
            return -valueOf(unary.operand());
        }
        return given instanceof Expression.Constant constant ? constant.value() : Double.NaN;
    }

    /** An option that is TRUE or, by default, FALSE. */
    public boolean truth(String option) {
        Expression given = call.options().getOrDefault(option, new Expression.Truth(false));
        if (given instanceof Expression.Truth truth) {
            return truth.value();
        }
        throw new BadInputException(call.text(), option + " is " + given.text() + "; give TRUE or FALSE");
    }
}
