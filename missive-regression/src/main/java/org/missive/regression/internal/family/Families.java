package org.missive.regression.internal.family;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import org.missive.core.BadInputException;
import org.missive.core.internal.density.ComplementaryLogLog;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Dispersed;
import org.missive.core.internal.density.GammaResponse;
import org.missive.core.internal.density.Hinge;
import org.missive.core.internal.density.Logit;
import org.missive.core.internal.density.NegativeBinomial;
import org.missive.core.internal.density.Poisson;
import org.missive.core.internal.density.Probit;
import org.missive.core.internal.density.Student;
import org.missive.core.internal.node.Range;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.regression.Family;
import org.missive.regression.Link;
import org.missive.regression.internal.posterior.Predictions;
import org.missive.regression.internal.prior.PriorDistribution;

/** The families that a model can name. */
public final class Families {
    private static final List<Link> IDENTITY = List.of(Link.IDENTITY);
    private static final List<Link> LOG = List.of(Link.LOG);
    private static final List<Link> BINARY = List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG);

    /** Degrees of freedom, above two so that the variance exists. */
    private static final DistributionParameter NU = new DistributionParameter(
            "nu",
            DistributionParameter.Units.NONE,
            Range.above(2),
            8,
            (choice, unit) -> new PriorDistribution("gamma", List.of(2.0, 0.1)));

    private static final DistributionParameter COUNT_SHAPE = DistributionParameter.positive(
            "shape", 2, (choice, unit) -> PriorDistribution.logUniform(0.01, choice.isDiffuse() ? 1e3 : 1e4));
    private static final DistributionParameter GAMMA_SHAPE =
            DistributionParameter.positive("shape", 2, (choice, unit) -> PriorDistribution.logUniform(0.01, 1e8));
    private static final DistributionParameter DISPERSION =
            DistributionParameter.positive("dispersion", 2, (choice, unit) -> PriorDistribution.logUniform(1e-3, 1e6));

    private static final Map<String, ResponseFamily> BY_NAME = Collections.synchronizedMap(new LinkedHashMap<>());

    static {
        Standard binomial =
                new Standard("binomial", BINARY, ResponseSupport.SUCCESSES, List.of(), (link, none) -> binary(link));
        Standard poisson =
                new Standard("poisson", LOG, ResponseSupport.COUNTS, List.of(), (link, none) -> new Poisson());
        register(new GaussianFamily());
        register(binomial);
        register(poisson);
        register(new Standard(
                "negbinomial",
                LOG,
                ResponseSupport.COUNTS,
                List.of(COUNT_SHAPE),
                (link, values) -> new NegativeBinomial(values[0])));
        register(new Standard(
                "gamma",
                LOG,
                ResponseSupport.POSITIVE,
                List.of(GAMMA_SHAPE),
                (link, values) -> new GammaResponse(values[0])));
        register(new Standard(
                "student",
                IDENTITY,
                ResponseSupport.REAL,
                List.of(DistributionParameter.SIGMA, NU),
                (link, values) -> new Student(values[0], values[1])));
        register(poisson.quasi());
        register(binomial.quasi());
        register(new Standard(
                "hinge",
                IDENTITY,
                ResponseSupport.CLASSES,
                List.of(),
                (link, none) -> new Hinge(),
                ResponseFamily.Predictions.CLASS));
    }

    private Families() {}

    /** Makes a family known by its name, to fits and to model files. */
    public static void register(ResponseFamily family) {
        BY_NAME.put(family.name(), family);
    }

    public static ResponseFamily of(Family family) {
        return named(Spelling.of(family), "family");
    }

    /** The family of a name, in any case; if there is none, an error at the given place. */
    public static ResponseFamily named(String name, String place) {
        ResponseFamily family = BY_NAME.get(name.strip().toLowerCase(Locale.ROOT));
        if (family == null) {
            throw new BadInputException(
                    place,
                    "there is no " + Words.quoted(name.strip()) + "; choose from "
                            + String.join(", ", List.copyOf(BY_NAME.keySet())));
        }
        return family;
    }

    /** The families of some names, which have commas between them. */
    public static List<ResponseFamily> allNamed(String names, String place) {
        return Arrays.stream(names.split(",", -1))
                .map(name -> named(name, place))
                .toList();
    }

    private static Density binary(Link link) {
        return link == Link.LOGIT ? new Logit() : link == Link.PROBIT ? new Probit() : new ComplementaryLogLog();
    }

    /** A family that its density says all about. */
    private record Standard(
            String name,
            List<Link> links,
            ResponseSupport support,
            List<DistributionParameter> parameters,
            BiFunction<Link, double[], Density> densities,
            Predictions predictions)
            implements ResponseFamily {
        Standard(
                String name,
                List<Link> links,
                ResponseSupport support,
                List<DistributionParameter> parameters,
                BiFunction<Link, double[], Density> densities) {
            this(name, links, support, parameters, densities, Predictions.DISTRIBUTION);
        }

        /** This family with its variance multiplied by a dispersion. */
        Standard quasi() {
            return new Standard(
                    "quasi" + name,
                    links,
                    support,
                    List.of(DISPERSION),
                    (link, values) -> new Dispersed(density(link, values), values[0]),
                    Predictions.MEAN);
        }

        @Override
        public Density density(Link link, double[] values) {
            return densities.apply(link, values);
        }

        @Override
        public boolean hasVarianceFunction() {
            return support.isDiscrete() && (parameters.isEmpty() || predictions == Predictions.MEAN);
        }
    }
}
