package org.missive.models.internal.term;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.math.Normal;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.program.Relation;

/** Each distribution's log density, as a list of terms that add up to it. This is the one place where they are written. */
public final class LogDensities {
    private static final Tree ONE = Tree.of(1);

    private LogDensities() {}

    /**
     * The terms for a distribution of one number.
     *
     * @param roots the variable, the parameters, and then any bounds; but for a categorical variable, the weight of
     *     its value and the total weight
     */
    private static List<Tree> ofNumber(Law law, List<Tree> roots) {
        Tree x = roots.get(0);
        Tree a = roots.get(1);
        Tree b = roots.get(Math.min(2, roots.size() - 1));
        return switch (law) {
            case GAUSSIAN -> gaussian(x.minus(a), b);
            case LOG_NORMAL -> with(gaussian(x.log().minus(a), b), x.log().times(-1));
            case STUDENT -> student(x.minus(a), b, roots.get(3));
            case LOGISTIC -> List.of(b.log(), logistic(x.minus(a).times(b).apply(Op.ABS)));
            case DOUBLE_EXPONENTIAL ->
                List.of(b.times(0.5).log(), x.minus(a).apply(Op.ABS).times(b).times(-1));
            case GAMMA -> gamma(x, a, b);
            case EXPONENTIAL -> gamma(x, ONE, a);
            case CHI_SQUARED -> gamma(x, a.times(0.5), Tree.of(0.5));
            case WEIBULL ->
                List.of(
                        a.log(),
                        b.log(),
                        a.plus(-1).times(x.log()),
                        b.times(Tree.call(Op.POWER, x, a)).times(-1));
            case PARETO ->
                List.of(
                        a.log(),
                        a.times(b.log()),
                        a.plus(1).times(x.log()).times(-1),
                        inside(x, b, Tree.of(Double.POSITIVE_INFINITY)));
            case BETA -> dirichlet(List.of(x, ONE.minus(x)), List.of(a, b));
            case UNIFORM -> List.of(b.minus(a).log().times(-1), inside(x, a, b));
            case BERNOULLI -> trials(a, x, ONE.minus(x));
            case BINOMIAL ->
                with(
                        trials(a, x, b.minus(x)),
                        logFactorial(b).minus(logFactorial(x)).minus(logFactorial(b.minus(x))));
            case POISSON ->
                List.of(x.times(a.log()), a.times(-1), logFactorial(x).times(-1));
            case NEGATIVE_BINOMIAL ->
                with(trials(a, b, x), logGamma(x.plus(b)).minus(logGamma(b)).minus(logFactorial(x)));
            case CATEGORICAL -> List.of(x.log(), a.log().times(-1));
            default -> throw new IllegalArgumentException(law + " has no density of one number");
        };
    }

    /**
     * The terms for any distribution.
     *
     * @param roots the entries of the variable, of each parameter, and of any bounds; a multinomial's are followed by
     *     the total weight
     * @param width the number of entries in the variable
     */
    public static List<Tree> of(Relation.Drawn drawn, List<Tree> roots, int width) {
        if (drawn.law().rank() == 0) {
            List<Tree> terms = ofNumber(drawn.law(), roots);
            return drawn.bounds().isEmpty() ? terms : truncated(drawn.law(), terms, roots);
        }
        List<Tree> x = roots.subList(0, width);
        List<Tree> first = roots.subList(width, 2 * width);
        List<Tree> rest = roots.subList(2 * width, roots.size());
        return switch (drawn.law()) {
            case DIRICHLET -> dirichlet(x, first);
            case MULTINOMIAL -> multinomial(x, first, rest.get(0), rest.get(1));
            case VECTOR_GAUSSIAN -> vectorGaussian(x, first, rest);
            default -> wishart(x, first, rest.get(0));
        };
    }

    private static List<Tree> truncated(Law law, List<Tree> terms, List<Tree> roots) {
        List<Tree> given = roots.subList(1, roots.size());
        int count = given.size() - 2;
        Tree mass = new Tree.Opaque(values -> -Tails.logMass(law, values, values[count], values[count + 1]), given);
        return with(with(terms, mass.folded()), inside(roots.get(0), given.get(count), given.get(count + 1)));
    }

    /** Zero between the bounds and minus infinity outside. An unknown is kept between them by its belief. */
    private static Tree inside(Tree x, Tree lower, Tree upper) {
        return x instanceof Tree.Known
                ? Tree.call(Op.AT_LEAST, x, lower)
                        .times(Tree.call(Op.AT_MOST, x, upper))
                        .log()
                : Tree.of(0);
    }

    private static List<Tree> gaussian(Tree residual, Tree precision) {
        return List.of(
                Tree.of(-0.5 * Normal.LOG_TWO_PI),
                precision.log().times(0.5),
                precision.times(-0.5).times(pair(residual, residual)));
    }

    private static List<Tree> student(Tree residual, Tree precision, Tree degrees) {
        Tree half = degrees.plus(1).times(0.5);
        Tree spread = Tree.call(Op.DIVIDE, precision, degrees);
        return List.of(
                logGamma(half).minus(logGamma(degrees.times(0.5))),
                spread.times(1 / Math.PI).log().times(0.5),
                half.times(-1)
                        .times(spread.times(pair(residual, residual)).plus(1).log()));
    }

    private static Tree logistic(Tree distance) {
        return distance.apply(Op.ILOGIT).log().times(2).minus(distance);
    }

    private static List<Tree> gamma(Tree x, Tree shape, Tree rate) {
        return List.of(
                shape.times(rate.log()),
                logGamma(shape).times(-1),
                shape.plus(-1).times(x.log()),
                rate.times(x).times(-1));
    }

    private static List<Tree> trials(Tree probability, Tree successes, Tree failures) {
        // More successes than trials are ruled out by the binomial coefficient, which must not meet another infinity.
        Tree counted = Tree.call(Op.MAX, failures, Tree.of(0));
        return List.of(
                successes.times(probability.log()),
                counted.times(ONE.minus(probability).log()));
    }

    private static List<Tree> dirichlet(List<Tree> shares, List<Tree> concentrations) {
        List<Tree> terms = new ArrayList<>(List.of(logGamma(Tree.call(Op.SUM, concentrations))));
        for (int k = 0; k < shares.size(); k++) {
            terms.add(concentrations.get(k).plus(-1).times(shares.get(k).log()));
            terms.add(logGamma(concentrations.get(k)).times(-1));
        }
        return terms;
    }

    private static List<Tree> multinomial(List<Tree> counts, List<Tree> weights, Tree trials, Tree total) {
        Tree addsUp = Tree.call(Op.EQUALS, Tree.call(Op.SUM, counts), trials).log();
        List<Tree> terms = new ArrayList<>(
                List.of(addsUp, logFactorial(trials), trials.times(total.log()).times(-1)));
        for (int k = 0; k < counts.size(); k++) {
            terms.add(counts.get(k).times(weights.get(k).log()));
            terms.add(logFactorial(counts.get(k)).times(-1));
        }
        return terms;
    }

    private static List<Tree> vectorGaussian(List<Tree> x, List<Tree> mean, List<Tree> precision) {
        int order = x.size();
        List<Tree> terms = new ArrayList<>(List.of(
                Tree.of(-0.5 * order * Normal.LOG_TWO_PI),
                Tree.call(Op.LOG_DETERMINANT, precision).times(0.5)));
        List<Tree> residuals = IntStream.range(0, order)
                .mapToObj(i -> x.get(i).minus(mean.get(i)))
                .toList();
        for (int i = 0; i < order; i++) {
            for (int j = i; j < order; j++) {
                terms.add(precision
                        .get(i * order + j)
                        .times(i == j ? -0.5 : -1)
                        .times(pair(residuals.get(i), residuals.get(j))));
            }
        }
        return terms;
    }

    private static List<Tree> wishart(List<Tree> x, List<Tree> rate, Tree degrees) {
        int order = (int) Math.round(Math.sqrt(x.size()));
        List<Tree> terms = new ArrayList<>(List.of(
                degrees.plus(-order - 1).times(0.5).times(Tree.call(Op.LOG_DETERMINANT, x)),
                degrees.times(0.5).times(Tree.call(Op.LOG_DETERMINANT, rate).plus(-order * Math.log(2))),
                Tree.of(-0.25 * order * (order - 1) * Math.log(Math.PI)),
                degrees instanceof Tree.Known
                        ? Tree.call(Op.ABOVE, degrees, Tree.of(order - 1)).log()
                        : Tree.of(0)));
        for (int i = 0; i < order; i++) {
            terms.add(logGamma(degrees.plus(-i).times(0.5)).times(-1));
        }
        for (int k = 0; k < x.size(); k++) {
            terms.add(rate.get(k).times(-0.5).times(x.get(k)));
        }
        return terms;
    }

    private static Tree pair(Tree first, Tree second) {
        return new Tree.Pair(first, second).folded();
    }

    private static Tree logGamma(Tree x) {
        return x.apply(Op.LOG_GAMMA);
    }

    private static Tree logFactorial(Tree x) {
        return x.apply(Op.LOG_FACTORIAL);
    }

    private static List<Tree> with(List<Tree> terms, Tree more) {
        return Stream.concat(terms.stream(), Stream.of(more)).toList();
    }
}
