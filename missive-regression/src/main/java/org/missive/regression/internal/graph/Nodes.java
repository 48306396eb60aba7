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
import org.missive.regression.internal.model.Layout;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.penalty.Penalized;
import org.missive.regression.internal.penalty.Penalty;
import org.missive.regression.internal.prior.Distribution;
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
    public record Curve(String name, PenalizedTerm term, int level, Layout.Place place, Penalized penalty) {}

    /**
     * All the groups' copies of a curve, and the penalty that they share.
     *
     * @param first where its coefficients start within a group's block
     */
    public record GroupCurves(String name, int grouping, int first, GroupCurve curve, Penalized penalty) {}

    /** A family parameter: the Gaussian noise as a variance node, any other as a scalar node. */
    public record FamilyParameter(String name, Hyperparameter<?, ?> node, double unit) {
        /** The value at a coordinate, in standardized units. */
        public double value(double coordinate) {
            return node instanceof ScalarNode scalar ? scalar.range().value(coordinate) : Math.exp(coordinate);
        }
    }

    /** The partial autocorrelations of one formula's errors, each the hyperbolic tangent of its node's coordinate. */
    public record Serial(Part part, List<ScalarNode> correlations) {
        /** The names of the autoregression's coefficients. */
        public List<String> names() {
            return IntStream.rangeClosed(1, correlations.size())
                    .mapToObj(lag -> part.named("ar[" + lag + "]"))
                    .toList();
        }
    }

    private final CoefficientNode coefficients;
    private final List<Serial> serials = new ArrayList<>();
    private final List<Nodes> parts = new ArrayList<>();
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
            Model model, BlockPattern pattern, BiFunction<Model, Likelihood.Parameter, Distribution> familyPriors) {
        coefficients = new CoefficientNode(pattern, model.layout().transform());
        for (int g = 0; g < model.predictor().groupings().size(); g++) {
            addVariations(model, g);
        }
        List<List<Curve>> ownCurves =
                model.parts().stream().map(this::addCurves).toList();
        List<List<FamilyParameter>> ownFamilies = new ArrayList<>();
        for (Model part : model.parts()) {
            addSerial(part.part());
            ownFamilies.add(part.parameters().stream()
                    .map(parameter -> addFamilyParameter(part, parameter, familyPriors.apply(part, parameter)))
                    .toList());
        }
        Set<String> names = new HashSet<>();
        for (String name : positiveNames()) {
            if (!names.add(name)) {
                throw new BadInputException("formula", "two terms both give " + name + "; remove one");
            }
        }
        coordinates = new Coordinates(hyperparameters);
        for (int k = 0; model.isJoint() && k < model.parts().size(); k++) {
            parts.add(new Nodes(this, model.parts().get(k).part(), ownCurves.get(k), ownFamilies.get(k)));
        }
    }

    private Nodes(Nodes whole, Part part, List<Curve> ownCurves, List<FamilyParameter> ownFamily) {
        coefficients = whole.coefficients;
        coordinates = whole.coordinates;
        hyperparameters.addAll(whole.hyperparameters);
        variations.addAll(whole.variations);
        groupCurves.addAll(whole.groupCurves);
        curves.addAll(ownCurves);
        family.addAll(ownFamily);
        whole.serials.stream().filter(serial -> serial.part().equals(part)).forEach(serials::add);
    }

    /** What one formula of a joint model sees: its own curves and family, and all the group effects. */
    public Nodes part(int index) {
        return parts.isEmpty() ? this : parts.get(index);
    }

    private List<Curve> addCurves(Model part) {
        List<Curve> own = new ArrayList<>();
        for (int t = 0; t < part.predictor().smooths().size(); t++) {
            PenalizedTerm term = part.predictor().smooths().get(t);
            for (int level = 0; level < term.curves(); level++) {
                String name = part.part().named(term.name(level));
                Penalized penalty = attach(term.form().penalty(), part.layout().penalized(t, level), name);
                own.add(new Curve(name, term, level, part.layout().smooth(t, level), penalty));
            }
        }
        curves.addAll(own);
        return own;
    }

    private void addSerial(Part part) {
        if (part.serialOrder() > 0) {
            List<ScalarNode> nodes = Stream.generate(() -> new ScalarNode(Range.above(0), 1))
                    .limit(part.serialOrder())
                    .toList();
            hyperparameters.addAll(nodes);
            serials.add(new Serial(part, nodes));
        }
    }

    private void addVariations(Model model, int index) {
        Grouping grouping = model.predictor().groupings().get(index);
        int first = 0;
        for (Effects effects : grouping.effects()) {
            int order = effects.correlated() ? effects.size() : 1;
            for (int from = 0; from < effects.size(); from += order, first += order) {
                double[] units = Arrays.copyOfRange(effects.scales(), from, from + order);
                List<String> names = new ArrayList<>(effects.names().subList(from, from + order));
                for (int k = 0; k < order; k++) {
                    Model owner = model.owner(index, first + k);
                    units[k] = owner.response().scale() / units[k];
                    names.set(k, owner.part().named(names.get(k)));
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
            String name = model.owner(index, first).part().named(curve.name(grouping.label()));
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

    private FamilyParameter addFamilyParameter(Model part, Likelihood.Parameter parameter, Distribution prior) {
        Response response = part.response();
        double unit = parameter == Likelihood.Parameter.SIGMA ? response.scale() : 1;
        double least = parameter == Likelihood.Parameter.NU ? 2 : 0;
        double start = switch (parameter) {
            case NU -> 8;
            case SHAPE, DISPERSION -> 2;
            case SIGMA -> 0.7;
        };
        Range range = Range.above(least);
        if (prior.isBounded()) {
            range = new Range(Math.max(least, prior.argument(0) / unit), prior.argument(1) / unit);
            if (!(range.upper() > range.lower())) {
                throw new BadInputException("the prior of nu", "nu is above 2; raise the upper end");
            }
            start = Math.max(range.value(-2), Math.min(start, range.value(2)));
        }
        Hyperparameter<?, ?> node =
                response.likelihood().isGaussian() ? new CovarianceNode(1, 0.5) : new ScalarNode(range, start);
        hyperparameters.add(node);
        family.add(new FamilyParameter(part.part().named(parameter), node, unit));
        return family.get(family.size() - 1);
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

    /** The family's parameters that are scalar nodes: all but a Gaussian model's noise. */
    public List<ScalarNode> scalars() {
        List<ScalarNode> scalars = new ArrayList<>();
        for (FamilyParameter parameter : family) {
            if (parameter.node() instanceof ScalarNode scalar) {
                scalars.add(scalar);
            }
        }
        return scalars;
    }

    /** The noise variance of a Gaussian model. */
    public CovarianceNode noise() {
        return (CovarianceNode) family.get(0).node();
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

    /** The family's parameters at the given coordinates, in standardized units. */
    public double[] familyValues(double[] all) {
        double[] values = new double[family.size()];
        Arrays.setAll(
                values, j -> family.get(j).value(coordinates.part(family.get(j).node(), all)[0]));
        return values;
    }
}
