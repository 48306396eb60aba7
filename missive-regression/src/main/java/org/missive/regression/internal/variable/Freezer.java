package org.missive.regression.internal.variable;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.formula.Expression;

/** Rewrites transforms that look at a whole column, such as scale(x), as arithmetic on the training data's figures. */
public final class Freezer {
    private static final int MOST_DEGREE = 12; // beyond it the polynomials lose their precision

    private final TrainingRows rows;
    private final String term;

    public Freezer(TrainingRows rows, String term) {
        this.rows = rows;
        this.term = term;
    }

    /** The frozen columns of a variable: one, or one for each degree of poly(). */
    public List<Expression> columns(Expression expression) {
        return expression instanceof Expression.Call call && call.function().equals("poly")
                ? polynomials(call)
                : List.of(freeze(expression));
    }

    public Expression freeze(Expression expression) {
        Expression frozen = expression.map(this::freeze);
        if (expression instanceof Expression.Name name && name.name().equals("pi") && !rows.has("pi")) {
            return number(Math.PI);
        }
        if (!(frozen instanceof Expression.Call call)) {
            return frozen;
        }
        return switch (call.function()) {
            case "scale" -> scale(call.checked(1, 1, "scale(x) or scale(x, scale=FALSE)", "center", "scale"));
            case "mean" -> number(rows.moments(only(call), term).mean());
            case "sd" -> number(rows.moments(only(call), term).sd());
            case "min" -> number(extent(rows, only(call), term).least());
            case "max" -> number(extent(rows, only(call), term).greatest());
            default -> frozen;
        };
    }

    private static Expression only(Expression.Call call) {
        return call.checked(1, 1, call.function() + "(x)").arguments().get(0);
    }

    private static Extent extent(TrainingRows rows, Expression expression, String term) {
        return rows.summarize(frame -> Extent.of(new Evaluator(frame, term).finiteNumbers(expression)), Extent::plus);
    }

    /** So many distinct values of an expression, or all if they are fewer. */
    private static double[] someValues(TrainingRows rows, Expression expression, String term, int count) {
        return rows.summarize(
                frame -> Arrays.stream(new Evaluator(frame, term).finiteNumbers(expression))
                        .distinct()
                        .limit(count)
                        .toArray(),
                (one, other) -> DoubleStream.concat(Arrays.stream(one), Arrays.stream(other))
                        .distinct()
                        .limit(count)
                        .toArray());
    }

    private Expression scale(Expression.Call call) {
        Moments moments = rows.moments(call.arguments().get(0), term);
        double centre = setting(call, "center", moments.mean(), 0);
        double offCentre = (moments.mean() - centre) * Math.sqrt(rows.count() / (rows.count() - 1.0));
        double scale = setting(call, "scale", Math.hypot(moments.sd(), offCentre), 1);
        if (!(scale > 0)) {
            throw new BadInputException(term, call.arguments().get(0).text() + " is constant; remove the term");
        }
        return standardized(call.arguments().get(0), centre, scale);
    }

    private double setting(Expression.Call call, String option, double ifTrue, double ifFalse) {
        Expression given = call.options().getOrDefault(option, new Expression.Truth(true));
        if (given instanceof Expression.Truth truth) {
            return truth.value() ? ifTrue : ifFalse;
        }
        if (!given.columns().isEmpty()) {
            throw new BadInputException(term, option + " is " + given.text() + "; give TRUE, FALSE or a number");
        }
        return extent(rows, given, term).least();
    }

    /** R's orthonormal polynomials, by their three-term recurrence, each written out by Horner's rule. */
    private List<Expression> polynomials(Expression.Call call) {
        call.checked(1, 2, "poly(x, 3) or poly(x, 3, raw=TRUE)", "degree", "raw");
        Expression given = call.arguments().size() == 2
                ? call.arguments().get(1)
                : call.options().getOrDefault("degree", number(1));
        int degree = call.wholeNumber("the degree", given, 1, MOST_DEGREE);
        Expression argument = freeze(call.arguments().get(0));
        List<Expression> columns = new ArrayList<>();
        if (call.options().containsKey("raw") && setting(call, "raw", 1, 0) != 0) {
            for (int power = 1; power <= degree; power++) {
                columns.add(operation(argument, "^", number(power)));
            }
            return columns;
        }
        if (someValues(rows, argument, term, degree + 1).length <= degree) {
            throw new BadInputException(term, "it has too few distinct values for this degree; lower the degree");
        }
        Moments moments = rows.moments(argument, term);
        Expression unit = standardized(argument, moments.mean(), moments.sd());

        double[] before = new double[degree + 1];
        double[] current = new double[degree + 1];
        current[0] = 1 / Math.sqrt((double) rows.count());
        double norm = 0;
        for (int order = 1; order <= degree; order++) {
            double centre = rows.sums(weightedSquares(current, unit, term))[1];
            double[] next = Vectors.along(Vectors.scaled(-centre, current), -norm, before);
            for (int k = 1; k <= order; k++) {
                next[k] += current[k - 1];
            }
            norm = Math.sqrt(rows.sums(weightedSquares(next, unit, term))[0]);
            before = current;
            current = Vectors.scaled(1 / norm, next);
            Expression horner = number(current[order]);
            for (int k = order - 1; k >= 0; k--) {
                horner = operation(operation(horner, "*", unit), "+", number(current[k]));
            }
            columns.add(horner);
        }
        return columns;
    }

    /** Σ p(x)² and Σ p(x)² x for a polynomial p. */
    private static TrainingRows.Summary<double[]> weightedSquares(double[] polynomial, Expression x, String term) {
        return frame -> {
            double[] sums = new double[2];
            for (double point : new Evaluator(frame, term).finiteNumbers(x)) {
                double value = 0;
                for (int k = polynomial.length - 1; k >= 0; k--) {
                    value = value * point + polynomial[k];
                }
                sums[0] += value * value;
                sums[1] += value * value * point;
            }
            return sums;
        };
    }

    private static Expression standardized(Expression argument, double centre, double scale) {
        return operation(operation(argument, "-", number(centre)), "/", number(scale));
    }

    private static Expression operation(Expression left, String operator, Expression right) {
        boolean loose = left instanceof Expression.Operation || left instanceof Expression.Unary;
        return new Expression.Bracketed(
                Expression.Operation.of(loose ? new Expression.Bracketed(left) : left, operator, right));
    }

    private static Expression number(double value) {
        return value < 0
                ? new Expression.Bracketed(new Expression.Unary("-", new Expression.Constant(-value)))
                : new Expression.Constant(value);
    }
}
