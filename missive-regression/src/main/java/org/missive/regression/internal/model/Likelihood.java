package org.missive.regression.internal.model;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.density.ComplementaryLogLog;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Dispersed;
import org.missive.core.internal.density.GammaResponse;
import org.missive.core.internal.density.GaussianResponse;
import org.missive.core.internal.density.Hinge;
import org.missive.core.internal.density.Logit;
import org.missive.core.internal.density.NegativeBinomial;
import org.missive.core.internal.density.Poisson;
import org.missive.core.internal.density.Probit;
import org.missive.core.internal.density.Student;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Family;
import org.missive.regression.Link;

/** A family with its link: the one place that knows each family's density, parameters and valid responses. */
public record Likelihood(Family family, Link link) {
    /** A parameter of the response distribution. */
    public enum Parameter {
        /** A scale, in the response's units. */
        SIGMA,
        SHAPE,
        /** What the variance of a count is multiplied by. */
        DISPERSION,
        /** Degrees of freedom, above two so that the variance exists. */
        NU
    }

    private static List<Link> links(Family family) {
        return switch (family) {
            case GAUSSIAN, STUDENT, HINGE -> List.of(Link.IDENTITY);
            case BINOMIAL, QUASIBINOMIAL -> List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG);
            case POISSON, QUASIPOISSON, NEGBINOMIAL, GAMMA -> List.of(Link.LOG);
        };
    }

    /** A likelihood for each family. The link goes to those that have it, and one of them must. */
    public static List<Likelihood> ofEach(List<Family> families, @Nullable Link link) {
        Predicate<Family> has = family -> link != null && links(family).contains(link);
        boolean any = families.stream().anyMatch(has);
        return families.stream()
                .map(family -> of(family, any && !has.test(family) ? null : link))
                .toList();
    }

    public static Likelihood of(Family family, @Nullable Link link) {
        List<Link> links = links(family);
        if (link != null && !links.contains(link)) {
            throw new BadInputException(
                    "link " + Spelling.of(link),
                    "the " + Spelling.of(family) + " family does not have it; its links are " + Spelling.list(links));
        }
        return new Likelihood(family, link == null ? links.get(0) : link);
    }

    /** Whether the rows are conjugate, so that one pass sums them for good. */
    public boolean isGaussian() {
        return family == Family.GAUSSIAN;
    }

    public boolean isDiscrete() {
        return hasKnownVariance() || family == Family.NEGBINOMIAL;
    }

    public boolean hasTrials() {
        return family == Family.BINOMIAL || family == Family.QUASIBINOMIAL;
    }

    /** Whether it gives a mean and a variance, but no distribution. */
    public boolean isQuasi() {
        return family == Family.QUASIPOISSON || family == Family.QUASIBINOMIAL;
    }

    /** Whether the variance follows from the mean, but for a dispersion, so that residuals can have a working correlation. */
    public boolean hasKnownVariance() {
        return hasTrials() || isQuasi() || family == Family.POISSON;
    }

    /** Whether the predictor is in the response's own units, which are then standardized away. */
    public boolean hasUnits() {
        return link == Link.IDENTITY && !isClassifier();
    }

    public boolean isClassifier() {
        return family == Family.HINGE;
    }

    public List<Parameter> parameters() {
        return switch (family) {
            case GAUSSIAN -> List.of(Parameter.SIGMA);
            case STUDENT -> List.of(Parameter.SIGMA, Parameter.NU);
            case NEGBINOMIAL, GAMMA -> List.of(Parameter.SHAPE);
            case QUASIPOISSON, QUASIBINOMIAL -> List.of(Parameter.DISPERSION);
            case BINOMIAL, POISSON, HINGE -> List.of();
        };
    }

    /** The density for values of {@link #parameters()}. */
    public Density density(double[] parameters) {
        return switch (family) {
            case GAUSSIAN -> new GaussianResponse(parameters[0]);
            case STUDENT -> new Student(parameters[0], parameters[1]);
            case POISSON -> new Poisson();
            case HINGE -> new Hinge();
            case NEGBINOMIAL -> new NegativeBinomial(parameters[0]);
            case GAMMA -> new GammaResponse(parameters[0]);
            case BINOMIAL -> binomial();
            case QUASIPOISSON -> new Dispersed(new Poisson(), parameters[0]);
            case QUASIBINOMIAL -> new Dispersed(binomial(), parameters[0]);
        };
    }

    private Density binomial() {
        return link == Link.LOGIT ? new Logit() : link == Link.PROBIT ? new Probit() : new ComplementaryLogLog();
    }

    /** A density of this family, for questions that its parameters do not bear on. */
    public Density anyDensity() {
        return density(new double[] {1, 4});
    }

    /** What is wrong with a response or a binomial count, and the remedy; null if nothing is. */
    @Nullable
    String objection(double value) {
        if (isDiscrete() && value < 0) {
            return "a count cannot be negative; mend it, or use the gaussian family";
        }
        if (isDiscrete() && value != Math.rint(value)) {
            return "a count must be a whole number; for a rate, give the count and add offset(log(exposure))";
        }
        return family == Family.GAMMA && value <= 0
                ? "the gamma family needs values above zero; mend it, or use another family"
                : null;
    }
}
