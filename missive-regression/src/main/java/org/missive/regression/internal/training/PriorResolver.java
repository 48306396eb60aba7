package org.missive.regression.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.util.Words;
import org.missive.regression.Link;
import org.missive.regression.internal.family.DistributionParameter;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.prior.PriorChoice;
import org.missive.regression.internal.prior.PriorDistribution;

/** Writes out every prior of a model from the user's choice, the defaults and the data's scales. */
public final class PriorResolver {
    /** The standard deviation that holds an aliased coefficient at zero. */
    private static final double PINNED = 1e-8;

    // Prior standard deviations of standardized coefficients, on the scale of a link such as the logit.
    private static final double SLOPE_SD = 5;
    private static final double INTERCEPT_SD = 10;

    /** With a response in its own units nothing can separate, and collinear columns need large coefficients. */
    private static final double SD_IN_OWN_UNITS = 100;

    private final RegressionModel model;
    private final RowSource source;
    private final PriorChoice choice;
    private final Nodes nodes;
    private final Map<String, PriorDistribution> named;

    public PriorResolver(RowSource source, PriorChoice choice) {
        this.source = source;
        model = source.model();
        this.choice = choice;
        BlockPattern pattern = source.pattern();
        Nodes withDefaults = new Nodes(model, pattern, this::defaultOf);
        List<String> names = new ArrayList<>();
        unpenalized(model.coefficients(), withDefaults).forEach(coefficient -> names.add(coefficient.name()));
        names.addAll(withDefaults.positiveNames());
        withDefaults.scales().forEach(scale -> names.remove(scale.name()));
        Map<String, PriorDistribution> given = choice.named(names);
        named = given;
        nodes = given.isEmpty()
                ? withDefaults
                : new Nodes(
                        model,
                        pattern,
                        (response, parameter) ->
                                given.getOrDefault(response.named(parameter), defaultOf(response, parameter)));
    }

    private static List<Coefficient> unpenalized(List<Coefficient> coefficients, Nodes attached) {
        BitSet penalized = new BitSet();
        attached.curves()
                .forEach(curve -> Arrays.stream(curve.penalty().indices()).forEach(penalized::set));
        return coefficients.stream()
                .filter(coefficient -> !penalized.get(coefficient.index()))
                .toList();
    }

    public Nodes nodes() {
        return nodes;
    }

    /**
     * Returns the priors.
     *
     * @param precision CᵀWC for any positive weights, in which aliased columns show
     */
    public ModelPriors resolve(BlockMatrix precision, Consumer<String> warnings) {
        Map<Integer, GaussianPrior.Part> parts = new TreeMap<>();
        Set<Integer> aliased = new TreeSet<>();
        for (LinearPredictor predictor : model.predictors()) {
            aliased.addAll(aliased(predictor, addParts(predictor, parts), precision, warnings));
        }
        aliased.forEach(index -> parts.put(index, GaussianPrior.Part.on(index, 0, PINNED)));
        return new ModelPriors(List.copyOf(parts.values()), positives(), aliased);
    }

    /** Adds the priors of one formula's unpenalized coefficients, and returns their names. */
    private Map<Integer, String> addParts(LinearPredictor predictor, Map<Integer, GaussianPrior.Part> parts) {
        Map<Integer, String> names = new TreeMap<>();
        for (Coefficient coefficient : unpenalized(predictor.coefficients(), nodes)) {
            names.put(coefficient.index(), coefficient.name());
            parts.put(coefficient.index(), part(coefficient, predictor));
        }
        for (Nodes.Curve curve : nodes.curves(predictor)) {
            for (int k = 0; k < curve.term().form().free().size(); k++) {
                int index = curve.place().model() + k;
                names.put(index, "the straight part of " + curve.name());
                parts.put(index, GaussianPrior.Part.on(index, 0, sd(predictor, SLOPE_SD)));
            }
        }
        return names;
    }

    private Set<Integer> aliased(
            LinearPredictor predictor, Map<Integer, String> names, BlockMatrix precision, Consumer<String> warnings) {
        long rows = source.totals(predictor.response()).rows();
        if (names.size() >= rows) {
            warnings.accept("the model has " + names.size() + " unpenalized coefficients and only " + rows
                    + " rows, so the priors decide much of the fit");
            return Set.of();
        }
        List<Integer> candidates = names.keySet().stream()
                .filter(index -> !named.containsKey(names.get(index)))
                .toList();
        Map<Integer, List<Integer>> found =
                Aliasing.find(candidates, precision, nodes.coefficients().transform());
        found.forEach((index, causes) -> {
            List<String> others = causes.stream().map(names::get).toList();
            // A smooth that repeats a straight line loses nothing by leaving it to the other term.
            if (model.coefficients().stream().anyMatch(coefficient -> coefficient.index() == index)) {
                warnings.accept(names.get(index) + " was dropped: it is "
                        + (others.isEmpty() ? "the same in every row" : "collinear with " + Words.list(others)));
            }
        });
        return new TreeSet<>(found.keySet());
    }

    private GaussianPrior.Part part(Coefficient coefficient, LinearPredictor predictor) {
        PriorDistribution given = named.get(coefficient.name());
        if (given == null) {
            boolean located = coefficient.constant() && predictor.link() == Link.LOG && !choice.isDiffuse();
            double sd = sd(predictor, coefficient.constant() ? INTERCEPT_SD : SLOPE_SD);
            return GaussianPrior.Part.on(coefficient.index(), located ? typicalLog(predictor) : 0, sd);
        }
        if (!given.isNormal()) {
            throw new BadInputException(
                    "the prior of " + coefficient.name(), "a coefficient's prior must be normal(mean, sd)");
        }
        return new GaussianPrior.Part(
                coefficient.index(),
                coefficient.combination(),
                given.argument(0) - coefficient.shift(),
                given.argument(1));
    }

    private Map<String, PriorDistribution> positives() {
        Map<String, PriorDistribution> positives = new LinkedHashMap<>();
        for (Nodes.Variation variation : nodes.variations()) {
            for (int k = 0; k < variation.units().length; k++) {
                positives.put(
                        variation.sdName(k),
                        choice.standardDeviation(
                                variation.units().length, variation.units()[k]));
            }
        }
        nodes.scales().forEach(scale -> positives.put(scale.name(), choice.roughness(scale.amplitude())));
        for (Response response : model.responses()) {
            response.constants()
                    .forEach(parameter -> positives.put(response.named(parameter), defaultOf(response, parameter)));
        }
        positives.replaceAll((name, fallback) -> named.getOrDefault(name, fallback));
        return positives;
    }

    private double sd(LinearPredictor predictor, double onLinkScale) {
        return choice.coefficientSd(predictor.hasUnits() ? SD_IN_OWN_UNITS : onLinkScale);
    }

    /** Where the prior of a log-linear intercept is centred, so that it is free of units. */
    private double typicalLog(LinearPredictor predictor) {
        return predictor.parameter() == null ? source.rate(predictor.response()).log() : predictor.logUnit();
    }

    private PriorDistribution defaultOf(Response response, DistributionParameter parameter) {
        return parameter.prior().of(choice, parameter.unit(response.columns().scale()));
    }
}
