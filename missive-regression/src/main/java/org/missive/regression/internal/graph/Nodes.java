package org.missive.regression.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Range;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.PriorSites;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.family.DistributionParameter;
import org.missive.regression.internal.model.Layout;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.penalty.Penalized;
import org.missive.regression.internal.penalty.Penalty;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.prior.PriorDistribution;
import org.missive.regression.internal.term.Effects;
import org.missive.regression.internal.term.GroupCurve;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.PenalizedTerm;

/** The nodes of a model's graph, with the names and units in which users see them. */
public final class Nodes {
    /**
     * A covariance matrix, or a variance, of group effects.
     *
     * @param grouping the index of the grouping
     * @param first where its effects start within a group's block
     * @param units what turns each effect into the data's units
     */
    public record Variation(
            int grouping, String group, int first, List<String> effects, double[] units, GaussianPenalty penalty) {
        public CovarianceNode node() {
            return penalty.covariance();
        }

        public String sdName(int effect) {
            return "sd(" + effects.get(effect) + "|" + group + ")";
        }
    }

    /** One curve or surface of a penalized term, and the penalty on its coefficients. */
    public record Curve(
            String name,
            LinearPredictor predictor,
            PenalizedTerm term,
            int level,
            Layout.Place place,
            Penalized penalty) {}

    /**
     * All the groups' copies of a curve, and the penalty that they share.
     *
     * @param first where its coefficients start within a group's block
     */
    public record GroupCurves(String name, int grouping, int first, GroupCurve curve, Penalized penalty) {}

    /** A family parameter: the Gaussian noise as a variance node, any other as a scalar node. */
    public record FamilyParameter(String name, Response response, Hyperparameter<?, ?> node, double unit) {
        /** The value at a coordinate, in standardized units. */
        public double value(double coordinate) {
            return node instanceof ScalarNode scalar ? scalar.range().value(coordinate) : Math.exp(coordinate);
        }
    }

    /** The partial autocorrelations of one response's errors, each the hyperbolic tangent of its node's coordinate. */
    public record Serial(Response response, List<ScalarNode> correlations) {
        /** The names of the autoregression's coefficients. */
        public List<String> names() {
            return IntStream.rangeClosed(1, correlations.size())
                    .mapToObj(lag -> response.named("ar[" + lag + "]"))
                    .toList();
        }
    }

    private final CoefficientNode coefficients;
    private final List<Serial> serials = new ArrayList<>();

    private final List<Variation> variations = new ArrayList<>();
    private final List<Curve> curves = new ArrayList<>();
    private final List<GroupCurves> groupCurves = new ArrayList<>();
    private final List<Penalized> penalties = new ArrayList<>();
    private final List<FamilyParameter> family = new ArrayList<>();
    private final List<Hyperparameter<?, ?>> hyperparameters = new ArrayList<>();
    private final Coordinates coordinates;

    /**
     * Makes the nodes.
     *
     * @param familyPriors gives the prior of a family parameter, which may bound its range
     */
    public Nodes(
            RegressionModel model,
            BlockPattern pattern,
            BiFunction<Response, DistributionParameter, PriorDistribution> familyPriors) {
        coefficients = new CoefficientNode(pattern, model.layout().transform());
        for (int g = 0; g < model.terms().groupings().size(); g++) {
            addVariations(model, g);
        }
        model.predictors().forEach(this::addCurves);
        for (Response response : model.responses()) {
            addSerial(response);
            response.constants()
                    .forEach(parameter ->
                            addFamilyParameter(response, parameter, familyPriors.apply(response, parameter)));
        }
        Set<String> names = new HashSet<>();
        for (String name : positiveNames()) {
            if (!names.add(name)) {
                throw new BadInputException("formula", "two terms both give " + name + "; remove one");
            }
        }
        coordinates = new Coordinates(hyperparameters);
    }

    /** Nodes for rows whose hyperparameters are fitted on another machine, so that their priors do not matter. */
    public static Nodes withoutPriors(RegressionModel model, BlockPattern pattern) {
        return new Nodes(model, pattern, (response, parameter) -> PriorDistribution.halfT(1, 1));
    }

    /** The nodes of a model whose priors are written out. */
    public static Nodes of(RegressionModel model, BlockPattern pattern, ModelPriors priors) {
        return new Nodes(model, pattern, (response, parameter) -> priors.of(response.named(parameter)));
    }

    private void addCurves(LinearPredictor predictor) {
        for (int t = 0; t < predictor.terms().smooths().size(); t++) {
            PenalizedTerm term = predictor.terms().smooths().get(t);
            for (int level = 0; level < term.curves(); level++) {
                String name = predictor.named(term.name(level));
                Penalized penalty =
                        attach(term.form().penalty(), predictor.layout().penalized(t, level), name);
                curves.add(new Curve(
                        name, predictor, term, level, predictor.layout().smooth(t, level), penalty));
            }
        }
    }

    private void addSerial(Response response) {
        if (response.serialOrder() > 0) {
            List<ScalarNode> nodes = Stream.generate(() -> new ScalarNode(Range.above(0), 1))
                    .limit(response.serialOrder())
                    .toList();
            hyperparameters.addAll(nodes);
            serials.add(new Serial(response, nodes));
        }
    }

    private void addVariations(RegressionModel model, int index) {
        Grouping grouping = model.terms().groupings().get(index);
        int first = 0;
        for (Effects effects : grouping.effects()) {
            int order = effects.correlated() ? effects.size() : 1;
            for (int from = 0; from < effects.size(); from += order, first += order) {
                double[] units = Arrays.copyOfRange(effects.scales(), from, from + order);
                List<String> names = new ArrayList<>(effects.names().subList(from, from + order));
                for (int k = 0; k < order; k++) {
                    LinearPredictor owner = model.owner(index, first + k);
                    units[k] = owner.scale() / units[k];
                    names.set(k, owner.named(names.get(k)));
                }
                GaussianPenalty penalty = penalty(
                        new CovarianceNode(order, 0.25),
                        model.layout().grouping(index).model() + first,
                        grouping.blockSize(),
                        grouping.levels().size());

                variations.add(new Variation(index, grouping.label(), first, names, units, penalty));
            }
        }
        for (GroupCurve curve : grouping.curves()) {
            int start = model.layout().grouping(index).model() + first;
            int blockSize = grouping.blockSize();
            int[] indices = new int[curve.size() * grouping.levels().size()];
            Arrays.setAll(indices, k -> start + k / curve.size() * blockSize + k % curve.size());
            String name = model.owner(index, first).named(curve.name(grouping.label()));
            groupCurves.add(new GroupCurves(
                    name, index, first, curve, attach(curve.term().form().penalty(), indices, name)));
            first += curve.size();
        }
    }

    private Penalized attach(Penalty penalty, int[] indices, String name) {
        Penalized attached = penalty.attach(coefficients, indices, name);
        penalties.add(attached);
        hyperparameters.addAll(attached.hyperparameters());
        return attached;
    }

    private GaussianPenalty penalty(CovarianceNode node, int first, int stride, int count) {
        int[] starts = new int[count];
        for (int i = 0; i < count; i++) {
            starts[i] = first + i * stride;
        }
        hyperparameters.add(node);
        return new GaussianPenalty(coefficients, starts, node);
    }

    private void addFamilyParameter(Response response, DistributionParameter parameter, PriorDistribution prior) {
        double unit = parameter.unit(response.columns().scale());
        Range range = parameter.range();
        double start = parameter.start();
        if (prior.isBounded()) {
            double least = range.lower();
            range = new Range(
                    Math.max(least, prior.argument(0) / unit), Math.min(range.upper(), prior.argument(1) / unit));
            if (!(range.upper() > range.lower())) {
                throw new BadInputException(
                        "the prior of " + parameter.name(),
                        parameter.name() + " is above " + Words.number(least) + "; raise the upper end");
            }
            start = Math.max(range.value(-2), Math.min(start, range.value(2)));
        }
        Hyperparameter<?, ?> node = response.isConjugate() ? new CovarianceNode(1, 0.5) : new ScalarNode(range, start);
        hyperparameters.add(node);
        family.add(new FamilyParameter(response.named(parameter), response, node, unit));
    }

    public CoefficientNode coefficients() {
        return coefficients;
    }

    public List<Variation> variations() {
        return variations;
    }

    public List<Curve> curves() {
        return curves;
    }

    public List<GroupCurves> groupCurves() {
        return groupCurves;
    }

    /** The penalties of all curves, the groups' included. */
    public List<Penalized> penalties() {
        return penalties;
    }

    /** The penalties that are not normal, and whose sites are therefore part of the posterior. */
    public List<PriorSites> priorSites() {
        return penalties.stream()
                .map(Penalized::prior)
                .filter(PriorSites.class::isInstance)
                .map(PriorSites.class::cast)
                .toList();
    }

    /** The variances of all penalties. */
    public List<Penalized.Scale> scales() {
        return penalties.stream().flatMap(penalty -> penalty.scales().stream()).toList();
    }

    public List<Serial> serials() {
        return serials;
    }

    public List<FamilyParameter> family() {
        return family;
    }

    /** Group covariances, then the curves' variances, then the family's parameters. */
    public List<Hyperparameter<?, ?>> hyperparameters() {
        return hyperparameters;
    }

    public Coordinates coordinates() {
        return coordinates;
    }

    /** The curves of one predictor. */
    public List<Curve> curves(LinearPredictor predictor) {
        return curves.stream().filter(curve -> curve.predictor() == predictor).toList();
    }

    /** The constant parameters of one response's family. */
    public List<FamilyParameter> family(Response response) {
        return family.stream()
                .filter(parameter -> parameter.response() == response)
                .toList();
    }

    /** The family parameters of all responses that are scalar nodes. */
    public List<ScalarNode> scalars() {
        return scalarsOf(family);
    }

    /** Those of one response that are scalar nodes: all but the noise of a conjugate response. */
    public List<ScalarNode> scalars(Response response) {
        return scalarsOf(family(response));
    }

    private static List<ScalarNode> scalarsOf(List<FamilyParameter> parameters) {
        return parameters.stream()
                .filter(parameter -> !parameter.response().isConjugate())
                .map(parameter -> (ScalarNode) parameter.node())
                .toList();
    }

    /** The partial autocorrelations of a response's errors; none if they are independent. */
    public List<ScalarNode> correlations(Response response) {
        return serials.stream()
                .filter(serial -> serial.response() == response)
                .flatMap(serial -> serial.correlations().stream())
                .toList();
    }

    /** The noise variance of a conjugate response. */
    public CovarianceNode noise(Response response) {
        return (CovarianceNode) family(response).get(0).node();
    }

    /** The names of all standard deviations and family parameters. */
    public List<String> positiveNames() {
        List<String> names = new ArrayList<>();
        for (Variation variation : variations) {
            for (int k = 0; k < variation.effects().size(); k++) {
                names.add(variation.sdName(k));
            }
        }
        scales().forEach(scale -> names.add(scale.name()));
        family.forEach(parameter -> names.add(parameter.name()));
        return names;
    }

    /** The values of some family parameters at the given coordinates, in standardized units. */
    public double[] values(List<FamilyParameter> parameters, double[] all) {
        return parameters.stream()
                .mapToDouble(parameter -> parameter.value(coordinates.part(parameter.node(), all)[0]))
                .toArray();
    }
}
