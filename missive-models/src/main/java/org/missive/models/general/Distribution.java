package org.missive.models.general;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Relation;

/**
 * The distribution of a variable given its parents. As in BUGS, a Gaussian takes a precision and a Gamma a rate.
 *
 * @param <T> the type of the variable
 */
public final class Distribution<T extends Quantity<T>> {
    private final Law law;
    private final List<Makeup> parameters;
    private final List<Expr> bounds;
    private final @Nullable Plate along;
    private final Function<Makeup, T> make;

    private Distribution(
            Law law, List<Makeup> parameters, List<Expr> bounds, @Nullable Plate along, Function<Makeup, T> make) {
        this.law = law;
        this.parameters = parameters;
        this.bounds = bounds;
        this.along = along;
        this.make = make;
    }

    private static Distribution<Real> ofNumber(Law law, Real... parameters) {
        return new Distribution<>(
                law, Arrays.stream(parameters).map(Real::makeup).toList(), List.of(), null, Real::new);
    }

    private static Distribution<Vector> ofVector(Law law, Vector first, Makeup... others) {
        return new Distribution<>(
                law,
                Stream.concat(Stream.of(first.whole()), Stream.of(others)).toList(),
                List.of(),
                first.along(),
                first::like);
    }

    /** Returns a Gaussian. */
    public static Distribution<Real> gaussian(Real mean, Real precision) {
        return ofNumber(Law.GAUSSIAN, mean, precision);
    }

    /** Returns a Gaussian with constant parameters. */
    public static Distribution<Real> gaussian(double mean, double precision) {
        return gaussian(Real.of(mean), Real.of(precision));
    }

    /** Returns a Gaussian vector. */
    public static Distribution<Vector> gaussian(Vector mean, Matrix precision) {
        return ofVector(
                Law.VECTOR_GAUSSIAN, mean.entriesAlong(precision.along()).along(precision.along()), precision.whole());
    }

    /** Returns a Gaussian that is confined to positive values. */
    public static Distribution<Real> rectifiedGaussian(Real mean, Real precision) {
        return gaussian(mean, precision).truncated(0, Double.POSITIVE_INFINITY);
    }

    /** Returns Student's t, whose scale is one over the root of the precision. */
    public static Distribution<Real> student(Real location, Real precision, Real degreesOfFreedom) {
        return ofNumber(Law.STUDENT, location, precision, degreesOfFreedom);
    }

    /** Returns a Gamma, whose mean is shape / rate. */
    public static Distribution<Real> gamma(Real shape, Real rate) {
        return ofNumber(Law.GAMMA, shape, rate);
    }

    /** Returns a Gamma with constant parameters. */
    public static Distribution<Real> gamma(double shape, double rate) {
        return gamma(Real.of(shape), Real.of(rate));
    }

    /** Returns an exponential, whose mean is 1 / rate. */
    public static Distribution<Real> exponential(Real rate) {
        return ofNumber(Law.EXPONENTIAL, rate);
    }

    /** Returns a Beta. */
    public static Distribution<Real> beta(Real first, Real second) {
        return ofNumber(Law.BETA, first, second);
    }

    /** Returns a Beta with constant parameters. */
    public static Distribution<Real> beta(double first, double second) {
        return beta(Real.of(first), Real.of(second));
    }

    /** Returns a uniform distribution. */
    public static Distribution<Real> uniform(double lower, double upper) {
        return ofNumber(Law.UNIFORM, Real.of(lower), Real.of(upper));
    }

    /** Returns the distribution of a variable that is 1 with some probability, and otherwise 0. */
    public static Distribution<Real> bernoulli(Real probability) {
        return ofNumber(Law.BERNOULLI, probability);
    }

    /** Returns a binomial. */
    public static Distribution<Real> binomial(Real probability, Real trials) {
        return ofNumber(Law.BINOMIAL, probability, trials);
    }

    /** Returns a Poisson. An unknown count that something observed depends on must be {@link #truncated}. */
    public static Distribution<Real> poisson(Real mean) {
        return ofNumber(Law.POISSON, mean);
    }

    /** Returns a negative binomial, whose variance is mean + mean² / shape. */
    public static Distribution<Real> negativeBinomial(Real mean, Real shape) {
        return ofNumber(Law.NEGATIVE_BINOMIAL, shape.dividedBy(shape.plus(mean)), shape);
    }

    /** Returns the distribution of an index of the weights' plate. The weights need not add up to one. */
    public static Distribution<Category> categorical(Vector weights) {
        return new Distribution<>(
                Law.CATEGORICAL,
                List.of(weights.whole()),
                List.of(),
                null,
                makeup -> new Category(makeup, weights.along()));
    }

    /** Returns a multinomial, whose variable must be observed if anything observed depends on it. */
    public static Distribution<Vector> multinomial(Vector weights, Real trials) {
        return ofVector(Law.MULTINOMIAL, weights, trials.makeup());
    }

    /** Returns a Dirichlet. */
    public static Distribution<Vector> dirichlet(Vector concentrations) {
        return ofVector(Law.DIRICHLET, concentrations);
    }

    /** Returns a Wishart, whose mean is the degrees of freedom times the inverse of the rate. */
    public static Distribution<Matrix> wishart(Matrix rate, double degreesOfFreedom) {
        return new Distribution<>(
                Law.WISHART,
                List.of(rate.whole(), Real.of(degreesOfFreedom).makeup()),
                List.of(),
                rate.along(),
                rate::like);
    }

    /** Returns this distribution of one number, confined between two bounds, which are included and may be infinite. */
    public Distribution<T> truncated(double lower, double upper) {
        if (!law.truncatable() || !(lower <= upper)) {
            throw new BadInputException(
                    "truncated(" + lower + ", " + upper + ")",
                    "only a number can be truncated, and the lower bound comes first");
        }
        return new Distribution<>(
                law, parameters, List.of(new Expr.Literal(lower), new Expr.Literal(upper)), along, make);
    }

    List<Makeup> parameters() {
        return parameters;
    }

    /** The relation, with each parameter changed in some way. */
    Relation relation(UnaryOperator<Expr> change) {
        return new Relation.Drawn(
                law, parameters.stream().map(Makeup::entry).map(change).toList(), bounds);
    }

    /** The plates of the dimensions of one value. */
    List<Plate> dimensions() {
        return along == null ? List.of() : Collections.nCopies(law.rank(), along);
    }

    T variable(Makeup makeup) {
        return make.apply(makeup);
    }
}
