package org.missive.regression.internal.family;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Family;
import org.missive.regression.Link;

/** A family with the link of its mean. */
public record FamilyAndLink(ResponseFamily family, Link link) {
    /** Gives each family a link. The one asked for goes to those that have it, and one of them must. */
    public static List<FamilyAndLink> ofEach(List<ResponseFamily> families, @Nullable Link link) {
        Predicate<ResponseFamily> has = family -> link != null && family.links().contains(link);
        boolean any = families.stream().anyMatch(has);
        return families.stream()
                .map(family -> of(family, any && !has.test(family) ? null : link))
                .toList();
    }

    public static FamilyAndLink of(Family family, @Nullable Link link) {
        return of(Families.of(family), link);
    }

    public static FamilyAndLink of(ResponseFamily family, @Nullable Link link) {
        List<Link> links = family.links();
        if (link != null && !links.contains(link)) {
            throw new BadInputException(
                    "link " + Spelling.of(link),
                    "the " + family.name() + " family does not have it; its links are " + Spelling.list(links));
        }
        return new FamilyAndLink(family, link == null ? links.get(0) : link);
    }

    public boolean isGaussian() {
        return family.isNormal();
    }

    public boolean isDiscrete() {
        return family.support().isDiscrete();
    }

    public boolean hasTrials() {
        return family.support() == ResponseSupport.SUCCESSES;
    }

    /** Whether it gives a mean and a variance, but no distribution. */
    public boolean isQuasi() {
        return family.predictions() == ResponseFamily.Predictions.MEAN;
    }

    public boolean isClassifier() {
        return family.predictions() == ResponseFamily.Predictions.CLASS;
    }

    /** Whether the predictor is in the response's own units, which are then standardized away. */
    public boolean hasUnits() {
        return link == Link.IDENTITY && !isClassifier();
    }

    /** The density for values of all the family's parameters. */
    public Density density(double[] parameters) {
        return family.density(link, parameters);
    }

    /** A density of this family, for questions that its parameters do not bear on. */
    public Density anyDensity() {
        return density(family.parameters().stream()
                .mapToDouble(DistributionParameter::start)
                .toArray());
    }

    /** As in "the poisson family with the log link". */
    public String describe() {
        return "the " + family.name() + " family with the " + Spelling.of(link) + " link";
    }
}
