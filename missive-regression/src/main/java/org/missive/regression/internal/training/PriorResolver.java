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
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.prior.Distribution;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.prior.PriorChoice;

/** Writes out every prior of a model from the user's choice, the defaults and the data's scales. */
public final class PriorResolver {
    /** The standard deviation that holds an aliased coefficient at zero. */
    private static final double PINNED = 1e-8;

    private final Model model;
    private final List<Training> formulas;
    private final PriorChoice choice;
    private final Nodes nodes;
    private final Map<String, Distribution> named;

    /** Takes a model with the rows of each of its parts. */
    public PriorResolver(Model model, List<Training> formulas, PriorChoice choice) {
        this.model = model;
        this.formulas = formulas;
        this.choice = choice;
        BlockPattern pattern = formulas.get(0).design().pattern();
        Nodes withDefaults = new Nodes(model, pattern, this::defaultOf);
        List<String> names = new ArrayList<>();
        unpenalized(model, withDefaults).forEach(coefficient -> names.add(coefficient.name()));
        names.addAll(withDefaults.positiveNames());
        withDefaults.scales().forEach(scale -> names.remove(scale.name()));
        Map<String, Distribution> given = choice.named(names);
        named = given;
        nodes = given.isEmpty()
                ? withDefaults
                : new Nodes(
                        model,
                        pattern,
                        (part, parameter) ->
                                given.getOrDefault(part.part().named(parameter), defaultOf(part, parameter)));
    }

    private static List<Coefficient> unpenalized(Model part, Nodes attached) {
        BitSet penalized = new BitSet();
        attached.curves()
                .forEach(curve -> Arrays.stream(curve.penalty().indices()).forEach(penalized::set));
        return part.coefficients().stream()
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
        for (int k = 0; k < formulas.size(); k++) {
            Training training = formulas.get(k);
            aliased.addAll(aliased(training, addParts(training, nodes.part(k), parts), precision, warnings));
        }
        aliased.forEach(index -> parts.put(index, GaussianPrior.Part.on(index, 0, PINNED)));
        return new ModelPriors(List.copyOf(parts.values()), positives(), aliased);
    }

    /** Adds the priors of one formula's unpenalized coefficients, and returns their names. */
    private Map<Integer, String> addParts(Training training, Nodes own, Map<Integer, GaussianPrior.Part> parts) {
        Likelihood likelihood = training.model().response().likelihood();
        Map<Integer, String> names = new TreeMap<>();
        for (Coefficient coefficient : unpenalized(training.model(), own)) {
            names.put(coefficient.index(), coefficient.name());
            parts.put(coefficient.index(), part(coefficient, training));
        }
        for (Nodes.Curve curve : own.curves()) {
            for (int k = 0; k < curve.term().form().free().size(); k++) {
                int index = curve.place().model() + k;
                names.put(index, "the straight part of " + curve.name());
                parts.put(index, GaussianPrior.Part.on(index, 0, choice.coefficientSd(likelihood, false)));
            }
        }
        return names;
    }

    private Set<Integer> aliased(
            Training training, Map<Integer, String> names, BlockMatrix precision, Consumer<String> warnings) {
        long rows = training.whole() == null ? training.design().rows() : training.count();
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
            if (training.model().coefficients().stream().anyMatch(coefficient -> coefficient.index() == index)) {
                warnings.accept(names.get(index) + " was dropped: it is "
                        + (others.isEmpty() ? "the same in every row" : "collinear with " + Words.list(others)));
            }
        });
        return new TreeSet<>(found.keySet());
    }

    private GaussianPrior.Part part(Coefficient coefficient, Training training) {
        Likelihood likelihood = training.model().response().likelihood();
        Distribution given = named.get(coefficient.name());
        if (given == null) {
            boolean located = coefficient.constant() && likelihood.link() == Link.LOG && !choice.isDiffuse();
            double sd = choice.coefficientSd(likelihood, coefficient.constant());
            return GaussianPrior.Part.on(coefficient.index(), located ? training.logRate() : 0, sd);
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

    private Map<String, Distribution> positives() {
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
        for (Model part : model.parts()) {
            part.parameters()
                    .forEach(parameter -> positives.put(part.part().named(parameter), defaultOf(part, parameter)));
        }
        positives.replaceAll((name, fallback) -> named.getOrDefault(name, fallback));
        return positives;
    }

    private Distribution defaultOf(Model part, Likelihood.Parameter parameter) {
        Response response = part.response();
        return choice.familyParameter(response.likelihood(), parameter, response.scale());
    }
}
