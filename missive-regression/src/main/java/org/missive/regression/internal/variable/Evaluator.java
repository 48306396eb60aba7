package org.missive.regression.internal.variable;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.data.internal.cell.DateText;
import org.missive.regression.internal.formula.Expression;

/** Evaluates a frozen expression, one that treats each row by itself, on all rows of a frame. */
public final class Evaluator {
    static final List<String> FUNCTIONS = List.of(
            "log",
            "log2",
            "log10",
            "log1p",
            "exp",
            "sqrt",
            "abs",
            "sin",
            "cos",
            "floor",
            "ceiling",
            "round",
            "pmin",
            "pmax",
            "ifelse",
            "I",
            "as.Date",
            "year",
            "month",
            "mday",
            "yday",
            "wday",
            "hour",
            "factor",
            "as.factor",
            "relevel",
            "as.numeric",
            "scale",
            "poly",
            "mean",
            "sd",
            "min",
            "max");

    private static final Set<String> ARITHMETIC = Set.of("+", "-", "*", "/", "^", "%%");

    private final Frame frame;
    private final String term;

    /** An evaluator whose errors name the given term. */
    public Evaluator(Frame frame, String term) {
        this.frame = frame;
        this.term = term;
    }

    /** The values as finite numbers; false and true count as 0 and 1. */
    public double[] finiteNumbers(Expression expression) {
        double[] values = numbers(expression);
        for (int row = 0; row < values.length; row++) {
            if (!Double.isFinite(values[row])) {
                throw notFinite(expression, row);
            }
        }
        return values;
    }

    private BadInputException notFinite(Expression expression, int row) {
        StringJoiner inputs = new StringJoiner(" and ", " where ", "").setEmptyValue("");
        for (String name : expression.columns()) {
            inputs.add(name + " is " + frame.column(name, term).label(row));
        }
        return new BadInputException(
                frame.place(row),
                term + " is not a finite number" + inputs + "; mend the value or change the transform");
    }

    /** Evaluates what is about to be compared or made a level, where an undefined value would pass unseen. */
    private Column defined(Expression expression) {
        Column column = evaluate(expression);
        for (int row = 0; row < column.size(); row++) {
            if (column.isMissing(row)) {
                throw notFinite(expression, row);
            }
        }
        return column;
    }

    /** The values as labels. A column may be used so even if it is in doubt as numbers or dates. */
    public Column.Labels labels(Expression expression) {
        return asWritten(expression).labels();
    }

    private Column asWritten(Expression expression) {
        return expression instanceof Expression.Name name ? frame.column(name.name(), term) : defined(expression);
    }

    public Column evaluate(Expression expression) {
        if (expression instanceof Expression.Name name) {
            return frame.settled(name.name(), term);
        }
        if (expression instanceof Expression.Constant constant) {
            return new Column.Numbers(Vectors.filled(frame.rows(), constant.value()));
        }
        if (expression instanceof Expression.Text || expression instanceof Expression.Truth) {
            String label = expression instanceof Expression.Text text ? text.value() : expression.text();
            return new Column.Labels(new int[frame.rows()], List.of(label));
        }
        if (expression instanceof Expression.Unary unary) {
            double[] operand = unary.operator().equals("!")
                    ? numbers(defined(unary.operand()), unary.operand())
                    : numbers(unary.operand());
            return unary.operator().equals("!")
                    ? truth(row -> operand[row] == 0)
                    : each(operand, value -> unary.operator().equals("-") ? -value : value);
        }
        if (expression instanceof Expression.Operation operation) {
            return operation(operation);
        }
        return expression instanceof Expression.Call call
                ? call(call)
                : evaluate(expression.children().get(0));
    }

    private double[] numbers(Expression expression) {
        return numbers(evaluate(expression), expression);
    }

    private double[] numbers(Column column, Expression origin) {
        if (column instanceof Column.Numbers numbers) {
            return numbers.values();
        }
        if (column instanceof Column.Dates dates) {
            return dates.values();
        }
        Column.Labels labels = column.labels();
        ToDoubleFunction<String> read = origin instanceof Expression.Text ? Evaluator::literal : Levels::asNumber;
        double[] ofLevel = labels.levels().stream().mapToDouble(read).toArray();
        double[] values = new double[labels.size()];
        for (int row = 0; row < values.length; row++) {
            values[row] = ofLevel[labels.codes()[row]];
            if (Double.isNaN(values[row])) {
                throw new BadInputException(
                        frame.place(row),
                        term + " needs a number, but " + origin.text() + " is "
                                + Words.quoted(labels.levels().get(labels.codes()[row]))
                                + "; mend the value, or leave the cell empty if it is missing");
            }
        }
        return values;
    }

    /** Quoted text in arithmetic may also be a date or a time, as in I(day >= "2024-01-31"). */
    private static double literal(String text) {
        return DoubleStream.of(Levels.asNumber(text), DateText.days(text, null), DateText.hours(text))
                .filter(value -> !Double.isNaN(value))
                .findFirst()
                .orElse(Double.NaN);
    }

    private Column operation(Expression.Operation operation) {
        List<Expression> operands = operation.operands();
        if (operation.operator().equals("%in%") && operands.size() == 2) {
            return membership(operands.get(0), operands.get(1));
        }
        boolean equality =
                operation.operator().equals("==") || operation.operator().equals("!=");
        boolean withText = equality && operands.stream().anyMatch(Expression.Text.class::isInstance);
        Function<Expression, Column> value =
                withText ? this::asWritten : ARITHMETIC.contains(operation.operator()) ? this::evaluate : this::defined;
        Column result = value.apply(operands.get(0));
        for (Expression operand : operands.subList(1, operands.size())) {
            Column right = value.apply(operand);
            result = equality && (isText(result) || isText(right))
                    ? sameLabel(
                            result.labels(),
                            right.labels(),
                            operation.operator().equals("=="))
                    : apply(operation, numbers(result, operands.get(0)), numbers(right, operand));
        }
        return result;
    }

    private Column apply(Expression.Operation operation, double[] left, double[] right) {
        return switch (operation.operator()) {
            case "+" -> each(left, right, Double::sum);
            case "-" -> each(left, right, (a, b) -> a - b);
            case "*" -> each(left, right, (a, b) -> a * b);
            case "/" -> each(left, right, (a, b) -> a / b);
            case "^" -> each(left, right, Math::pow);
            case "%%" -> each(left, right, (a, b) -> a - b * Math.floor(a / b));
            case "==" -> truth(row -> left[row] == right[row]);
            case "!=" -> truth(row -> left[row] != right[row]);
            case "<" -> truth(row -> left[row] < right[row]);
            case ">" -> truth(row -> left[row] > right[row]);
            case "<=" -> truth(row -> left[row] <= right[row]);
            case ">=" -> truth(row -> left[row] >= right[row]);
            case "&" -> truth(row -> left[row] != 0 && right[row] != 0);
            case "|" -> truth(row -> left[row] != 0 || right[row] != 0);
            default ->
                throw new BadInputException(
                        term, operation.operator() + " has no meaning inside a function; remove it");
        };
    }

    private Column membership(Expression value, Expression set) {
        if (!(set instanceof Expression.Call list) || !list.function().equals("c")) {
            throw new BadInputException(term, "%in% needs a list, as in a %in% c(\"x\", \"y\")");
        }
        Set<String> members = new HashSet<>();
        list.arguments().forEach(member -> members.addAll(labels(member).levels()));
        Column.Labels labels = labels(value);
        return truth(row -> members.contains(labels.levels().get(labels.codes()[row])));
    }

    private Column call(Expression.Call call) {
        List<Expression> arguments = call.arguments();
        return switch (call.function()) {
            case "I", "mi" -> evaluate(only(call));
            case "factor", "as.factor" -> labels(only(call));
            case "relevel" ->
                labels(call.checked(1, 2, "relevel(f, ref=\"a\")", "ref")
                        .arguments()
                        .get(0));
            case "as.numeric" -> new Column.Numbers(numbers(asWritten(only(call)), only(call)));
            case "as.Date" -> Calendar.days(finiteNumbers(only(call)), term);
            case "year", "month", "mday", "yday", "wday", "hour" ->
                Calendar.part(call.function(), defined(only(call)), term);
            case "pmin", "pmax" -> {
                call.checked(2, 2, call.function() + "(a, b)");
                DoubleBinaryOperator pick = call.function().equals("pmin") ? Math::min : Math::max;
                yield each(numbers(arguments.get(0)), numbers(arguments.get(1)), pick);
            }
            case "ifelse" -> {
                Expression condition =
                        call.checked(3, 3, "ifelse(test, yes, no)").arguments().get(0);
                double[] test = numbers(defined(condition), condition);
                double[] yes = numbers(arguments.get(1));
                double[] no = numbers(arguments.get(2));
                yield each(row -> test[row] != 0 ? yes[row] : no[row]);
            }
            default -> {
                DoubleUnaryOperator function = function(call.function());
                yield each(numbers(only(call)), function);
            }
        };
    }

    private DoubleUnaryOperator function(String name) {
        return switch (name) {
            case "log" -> Math::log;
            case "log2" -> x -> Math.log(x) / Math.log(2);
            case "log10" -> Math::log10;
            case "log1p" -> Math::log1p;
            case "exp" -> Math::exp;
            case "sqrt" -> Math::sqrt;
            case "abs" -> Math::abs;
            case "sin" -> Math::sin;
            case "cos" -> Math::cos;
            case "floor" -> Math::floor;
            case "ceiling" -> Math::ceil;
            case "round" -> Math::rint;
            case "poly", "s", "te", "ti", "w", "lf", "sparse", "offset", "cbind" ->
                throw new BadInputException(term, name + "() cannot be used here; " + placeOf(name));
            default ->
                throw new BadInputException(
                        term, "no function " + Words.quoted(name) + "; " + UnknownFunction.remedy(name, FUNCTIONS));
        };
    }

    private static String placeOf(String function) {
        return function.equals("cbind") ? "it is the response of a binomial model" : "make it a term of its own";
    }

    private static Expression only(Expression.Call call) {
        return call.checked(1, 1, call.function() + "(x)").arguments().get(0);
    }

    private static boolean isText(Column column) {
        return column instanceof Column.Labels labels && !labels.isLogical();
    }

    private Column sameLabel(Column.Labels left, Column.Labels right, boolean wanted) {
        return truth(row -> wanted
                == left.levels().get(left.codes()[row]).equals(right.levels().get(right.codes()[row])));
    }

    private Column truth(IntPredicate test) {
        int[] codes = new int[frame.rows()];
        Arrays.setAll(codes, row -> test.test(row) ? 1 : 0);
        return Column.Labels.logical(codes);
    }

    private Column each(double[] values, DoubleUnaryOperator function) {
        return each(row -> function.applyAsDouble(values[row]));
    }

    private Column each(double[] left, double[] right, DoubleBinaryOperator function) {
        return each(row -> function.applyAsDouble(left[row], right[row]));
    }

    private Column each(IntToDoubleFunction value) {
        double[] values = new double[frame.rows()];
        Arrays.setAll(values, value);
        return new Column.Numbers(values);
    }
}
