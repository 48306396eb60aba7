package org.missive.models.internal.program;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogGamma;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;

/** The operators and functions. Those of one or two numbers act on arrays entry by entry. */
public enum Op {
    ADD("+", (a, b) -> a + b),
    SUBTRACT("-", (a, b) -> a - b),
    /** Zero times anything is zero, as 0 log 0 must be. */
    MULTIPLY("*", (a, b) -> a == 0 || b == 0 ? 0 : a * b),
    DIVIDE("/", (a, b) -> a / b),
    POWER("pow", Math::pow),
    MODULO("%%", (a, b) -> a - b * Math.floor(a / b)),
    QUOTIENT("%/%", (a, b) -> Math.floor(a / b)),
    EQUALS("equals", (a, b) -> a == b ? 1 : 0),
    DIFFERS("!=", (a, b) -> a != b ? 1 : 0),
    BELOW("<", (a, b) -> a < b ? 1 : 0),
    AT_MOST("<=", (a, b) -> a <= b ? 1 : 0),
    ABOVE(">", (a, b) -> a > b ? 1 : 0),
    AT_LEAST(">=", (a, b) -> a >= b ? 1 : 0),
    AND("&&", (a, b) -> a != 0 && b != 0 ? 1 : 0),
    OR("||", (a, b) -> a != 0 || b != 0 ? 1 : 0),
    NOT("!", a -> a == 0 ? 1 : 0),
    NEGATE("-", a -> -a),
    EXP("exp", Math::exp),
    LOG("log", a -> Math.log(a)),
    SQRT("sqrt", Math::sqrt),
    ABS("abs", a -> Math.abs(a)),
    ILOGIT("ilogit", Logistic::cdf),
    LOGIT("logit", Logistic::logit),
    PHI("phi", Normal::cdf),
    PROBIT("probit", Normal::quantile),
    ICLOGLOG("icloglog", a -> -Math.expm1(-Math.exp(a))),
    CLOGLOG("cloglog", a -> Math.log(-Math.log1p(-a))),
    LOG_GAMMA("loggam", Op::logGamma),
    LOG_FACTORIAL("logfact", a -> logGamma(a + 1)),
    STEP("step", a -> a >= 0 ? 1 : 0),
    ROUND("round", a -> Math.floor(a + 0.5)),
    TRUNCATE("trunc", a -> a < 0 ? Math.ceil(a) : Math.floor(a)),
    SIN("sin", Math::sin),
    COS("cos", Math::cos),
    TAN("tan", Math::tan),
    ARCSIN("arcsin", Math::asin),
    ARCCOS("arccos", Math::acos),
    ARCTAN("arctan", Math::atan),
    SINH("sinh", Math::sinh),
    COSH("cosh", Math::cosh),
    TANH("tanh", Math::tanh),
    IF_ELSE("ifelse", 3, Shape.ENTRYWISE),
    SUM("sum", -1, Shape.REDUCTION),
    PRODUCT("prod", -1, Shape.REDUCTION),
    MIN("min", -1, Shape.REDUCTION),
    MAX("max", -1, Shape.REDUCTION),
    MEAN("mean", 1, Shape.REDUCTION),
    SD("sd", 1, Shape.REDUCTION),
    LOG_DETERMINANT("logdet", 1, Shape.REDUCTION),
    INNER_PRODUCT("inprod", 2, Shape.OTHER),
    MATRIX_PRODUCT("%*%", 2, Shape.OTHER),
    TRANSPOSE("t", 1, Shape.OTHER),
    INVERSE("inverse", 1, Shape.OTHER),
    LENGTH("length", 1, Shape.OTHER),
    DIM("dim", 1, Shape.OTHER),
    CONCATENATE("c", -1, Shape.OTHER),
    REPEAT("rep", 2, Shape.OTHER);

    private static final double ASYMMETRY = 1e-7; // relative: what printing a symmetric matrix may leave

    /** How the shape of the result follows from those of the arguments. */
    public enum Shape {
        ENTRYWISE,
        REDUCTION,
        OTHER
    }

    /** A function of one number or two. */
    private interface Arithmetic {
        double of(double first, double second);
    }

    /** A function of one number. */
    private interface Unary {
        double of(double only);
    }

    private final String spelling;
    private final int arity;
    private final Shape shape;

    @SuppressWarnings("ImmutableEnumChecker") // pure functions
    private final Arithmetic arithmetic;

    Op(String spelling, Unary function) {
        this(spelling, 1, Shape.ENTRYWISE, (a, b) -> function.of(a));
    }

    Op(String spelling, Arithmetic function) {
        this(spelling, 2, Shape.ENTRYWISE, function);
    }

    Op(String spelling, int arity, Shape shape) {
        this(spelling, arity, shape, (a, b) -> Double.NaN);
    }

    Op(String spelling, int arity, Shape shape, Arithmetic arithmetic) {
        this.spelling = spelling;
        this.arity = arity;
        this.shape = shape;
        this.arithmetic = arithmetic;
    }

    public String spelling() {
        return spelling;
    }

    /** The number of arguments as written, or -1 for any number from one. */
    public int arity() {
        return arity;
    }

    public Shape shape() {
        return shape;
    }

    /** Whether this is a function of one number or two. */
    public boolean simple() {
        return shape == Shape.ENTRYWISE && arity < 3;
    }

    /** The value of a {@link #simple} function. One of a single number ignores the second. */
    public double of(double first, double second) {
        return arithmetic.of(first, second);
    }

    /**
     * The value on a run of numbers. A reduction takes all the entries of its arguments; an inverse takes the matrix's
     * entries and then the place of the entry wanted.
     */
    public double of(double[] values, int from, int count) {
        if (simple()) {
            return of(values[from], values[from + count - 1]);
        }
        return switch (this) {
            case IF_ELSE -> values[from] != 0 ? values[from + 1] : values[from + 2];
            case SUM, PRODUCT, MIN, MAX -> fold(values, from, count);
            case MEAN -> SUM.fold(values, from, count) / count;
            case SD -> sd(values, from, count);
            case LOG_DETERMINANT -> logDeterminant(Arrays.copyOfRange(values, from, from + count));
            case INVERSE -> inverse(Arrays.copyOfRange(values, from, from + count - 1))[(int) values[from + count - 1]];
            default -> throw new IllegalStateException(this + " is unrolled, not evaluated");
        };
    }

    private double fold(double[] values, int from, int count) {
        double result = this == PRODUCT
                ? 1
                : this == SUM ? 0 : this == MIN ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        for (int i = from; i < from + count; i++) {
            result = switch (this) {
                case SUM -> result + values[i];
                case PRODUCT -> result * values[i];
                case MIN -> Math.min(result, values[i]);
                default -> Math.max(result, values[i]);
            };
        }
        return result;
    }

    private static double sd(double[] values, int from, int count) {
        double mean = MEAN.of(values, from, count);
        double squares = 0;
        for (int i = from; i < from + count; i++) {
            squares += (values[i] - mean) * (values[i] - mean);
        }
        return Math.sqrt(squares / (count - 1));
    }

    private static double logGamma(double x) {
        return x <= 0 && x == Math.rint(x) ? Double.POSITIVE_INFINITY : LogGamma.value(x);
    }

    private static double logDeterminant(double[] matrix) {
        Cholesky factor = factor(matrix);
        return factor == null ? Double.NaN : factor.logDeterminant();
    }

    /** The inverse of a symmetric positive definite matrix, and NaN for any other. */
    public static double[] inverse(double[] matrix) {
        Cholesky factor = factor(matrix);
        return factor == null ? Vectors.filled(matrix.length, Double.NaN) : factor.inverse();
    }

    private static @Nullable Cholesky factor(double[] matrix) {
        double asymmetry = Vectors.maxAbs(Vectors.along(matrix, -1, Matrices.transpose(matrix)));
        try {
            return asymmetry <= ASYMMETRY * Vectors.maxAbs(matrix) ? Cholesky.of(matrix) : null;
        } catch (NotPositiveDefiniteException improper) {
            return null;
        }
    }
}
