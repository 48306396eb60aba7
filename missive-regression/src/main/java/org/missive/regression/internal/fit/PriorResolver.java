package org.missive.regression.internal.fit;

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
import org.missive.core.internal.fragment.GaussianPrior;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.regression.Link;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.prior.Distribution;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.prior.PriorChoice;

/** Writes out every prior of a model from the user's choice, the defaults and the data's scales. */
final class PriorResolver {
    /** The standard deviation that holds an aliased coefficient at zero. */
    private static final double PINNED = 1e-8;

    private final Training training;
    private final PriorChoice choice;
    private final Nodes nodes;
    private final Map<String, Distribution> named;

    PriorResolver(Training training, PriorChoice choice) {
        this.training = training;
        this.choice = choice;
        Model model = training.model();
        BlockPattern pattern = training.design().pattern();
        Nodes withDefaults = new Nodes(model, pattern, this::defaultOf);
        List<String> names = new ArrayList<>();
        unpenalized(withDefaults).forEach(coefficient -> names.add(coefficient.name()));
        names.addAll(withDefaults.positiveNames());
        withDefaults.scales().forEach(scale -> names.remove(scale.name()));
        Map<String, Distribution> given = choice.named(names);
        named = given;
        nodes = given.isEmpty()
                ? withDefaults
                : new Nodes(
                        model, pattern, parameter -> given.getOrDefault(Spelling.of(parameter), defaultOf(parameter)));
    }

    private List<Coefficient> unpenalized(Nodes attached) {
        BitSet penalized = new BitSet();
        attached.curves()
                .forEach(curve -> Arrays.stream(curve.penalty().indices()).forEach(penalized::set));
        return training.model().coefficients().stream()
                .filter(coefficient -> !penalized.get(coefficient.index()))
                .toList();
    }

    Nodes nodes() {
        return nodes;
    }

    /**
     * Returns the priors.
     *
     * @param precision CᵀWC for any positive weights, in which aliased columns show
     */
    ModelPriors resolve(BlockMatrix precision, Consumer<String> warnings) {
        Likelihood likelihood = training.model().response().likelihood();
        Map<Integer, String> names = new TreeMap<>();
        Map<Integer, GaussianPrior.Part> parts = new TreeMap<>();
        for (Coefficient coefficient : unpenalized(nodes)) {
            names.put(coefficient.index(), coefficient.name());
            parts.put(coefficient.index(), part(coefficient, likelihood));
        }
        for (Nodes.Curve curve : nodes.curves()) {
            for (int k = 0; k < curve.term().form().free().size(); k++) {
                int index = curve.place().model() + k;
                names.put(index, "the straight part of " + curve.name());
                parts.put(index, GaussianPrior.Part.on(index, 0, choice.coefficientSd(likelihood, false)));
            }
        }
        Set<Integer> aliased = aliased(names, precision, warnings);
        aliased.forEach(index -> parts.put(index, GaussianPrior.Part.on(index, 0, PINNED)));
        return new ModelPriors(List.copyOf(parts.values()), positives(likelihood), aliased);
    }

    private Set<Integer> aliased(Map<Integer, String> names, BlockMatrix precision, Consumer<String> warnings) {
        int rows = training.design().rows();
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
            if (index
                    < training.model().layout().rootStart()
                            + training.model().coefficients().size()) {
                warnings.accept(names.get(index) + " was dropped: it is "
                        + (others.isEmpty() ? "the same in every row" : "collinear with " + Words.list(others)));
            }
        });
        return new TreeSet<>(found.keySet());
    }

    private GaussianPrior.Part part(Coefficient coefficient, Likelihood likelihood) {
        Distribution given = named.get(coefficient.name());
        if (given == null) {
            boolean located = coefficient.constant() && likelihood.link() == Link.LOG && !choice.isDiffuse();
            double sd = choice.coefficientSd(likelihood, coefficient.constant());
            return GaussianPrior.Part.on(coefficient.index(), located ? logRate() : 0, sd);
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

    /** The intercept of a log-linear model with no other term, on which its prior is centred to be free of units. */
    private double logRate() {
        Responses responses = training.responses();
        double[] offsets = responses.offsets();
        double logExposure = offsets == null ? Math.log(responses.values().length) : Logistic.logSumExp(offsets);
        return Math.log(Vectors.sum(responses.values())) - logExposure;
    }

    private Map<String, Distribution> positives(Likelihood likelihood) {
        Map<String, Distribution> positives = new LinkedHashMap<>();
        for (Nodes.Variation variation : nodes.variations()) {
            for (int k = 0; k < variation.units().length; k++) {
                positives.put(
                        variation.sdName(k),
                        choice.standardDeviation(
                                variation.units().length, variation.units()[k]));
            }
        }
        nodes.scales().forEach(scale -> positives.put(scale.name(), choice.roughness(scale.amplitude())));
        likelihood.parameters().forEach(parameter -> positives.put(Spelling.of(parameter), defaultOf(parameter)));
        positives.replaceAll((name, fallback) -> named.getOrDefault(name, fallback));
        return positives;
    }

    private Distribution defaultOf(Likelihood.Parameter parameter) {
        Response response = training.model().response();
        return choice.familyParameter(response.likelihood(), parameter, response.scale());
    }
}
