package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SchurComplement;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.AverageInformation;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Scaling;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Indices;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.FrozenTerms;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.penalty.Ridge;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.training.EncodedRows;
import org.missive.regression.internal.training.Nesting;
import org.missive.regression.internal.training.ResponseRows;
import org.missive.regression.internal.variable.Levels;

/**
 * Some whole groups with their rows, on the machine that holds them. It is an ordinary graph of the rows' likelihood and
 * the groups' priors, on a coefficient node with these groups' blocks and the root. Its answers add over the shards.
 */
final class Shard {
    private final RegressionModel model;
    private final CoefficientNode coefficients;
    private final List<GaussianPenalty> penalties;
    private final List<CovarianceNode> scales;
    private final Design design;
    private final double weight;
    private final @Nullable GaussianLikelihood squares;
    private final ShardRows rows;

    /** A point mass at zero, at which the fragments give their constants. */
    private final Gaussian origin;

    /**
     * Encodes the rows.
     *
     * @param root the model with none of its eliminated groups
     * @param room how many sets of sites to keep
     */
    Shard(RegressionModel root, Frame frame, Rule rule, int room) {
        Frame sorted = sorted(root, frame);
        model = withGroups(root, grouping -> grouping.labels(sorted).present());
        EncodedRows all = EncodedRows.of(model, EncodedRows.usable(model, sorted, Workers.SERIAL), Workers.SERIAL);
        ResponseRows encoded = all.responses().get(0);
        Response response = encoded.response();
        design = encoded.design(all.pattern(Nesting.Kind.NESTED));
        weight = encoded.weight();
        Nodes nodes = Nodes.withoutPriors(model, design.pattern());
        coefficients = nodes.coefficients();
        penalties = penalties(model, nodes);
        scales = scales(model, nodes);
        squares = response.isConjugate()
                ? GaussianLikelihood.of(
                        coefficients, nodes.noise(response), design, encoded.responses(), Workers.SERIAL)
                : null;
        rows = new ShardRows(coefficients, response.rows(design, encoded.data()), rule, room, this::belief);
        origin = coefficients.collapsed(coefficients.initial());
    }

    /** Whether the model has one predictor and every eliminated coefficient a normal prior, so that a shard has one set of sites. */
    static boolean suits(RegressionModel model) {
        return model.predictors().size() == 1
                && model.terms().eliminated().stream()
                        .flatMap(g -> model.terms().groupings().get(g).curves().stream())
                        .allMatch(curve -> curve.term().form().penalty() instanceof Ridge);
    }

    /** A model with none of its eliminated groups: the root that all shards share. */
    static RegressionModel withoutGroups(RegressionModel model) {
        return withGroups(model, grouping -> List.of());
    }

    private static RegressionModel withGroups(RegressionModel model, Function<Grouping, List<String>> labels) {
        FrozenTerms predictor = model.terms();
        List<Levels> levels = new ArrayList<>();
        for (Grouping grouping : predictor.groupings()) {
            levels.add(
                    predictor.eliminated().contains(levels.size())
                            ? new Levels(labels.apply(grouping))
                            : grouping.levels());
        }
        return model.withTerms(terms -> terms.withLevels(levels));
    }

    /** Brings each group's rows together, from the innermost grouping outwards. */
    private static Frame sorted(RegressionModel model, Frame frame) {
        Frame sorted = frame;
        for (int g : model.terms().eliminated()) {
            int[] groups = model.terms().groupings().get(g).labels(sorted).codes();
            sorted = sorted.select(frame.names(), Indices.sortedBy(groups), Workers.SERIAL);
        }
        return sorted;
    }

    private static List<GaussianPenalty> penalties(RegressionModel model, Nodes nodes) {
        List<Integer> eliminated = model.terms().eliminated();
        return Stream.concat(
                        nodes.variations().stream()
                                .filter(effects -> eliminated.contains(effects.grouping()))
                                .map(Nodes.Variation::penalty),
                        nodes.groupCurves().stream()
                                .filter(curves -> eliminated.contains(curves.grouping()))
                                .map(curves ->
                                        (GaussianPenalty) curves.penalty().prior()))
                .toList();
    }

    /** The variances that a shard's graph reads: those of the eliminated groups, then any Gaussian noise. */
    static List<CovarianceNode> scales(RegressionModel model, Nodes nodes) {
        return Stream.concat(
                        penalties(model, nodes).stream().map(GaussianPenalty::covariance),
                        model.isConjugate()
                                ? Stream.of(nodes.noise(model.responses().get(0)))
                                : Stream.empty())
                .toList();
    }

    ShardRows rows() {
        return rows;
    }

    private QuadraticForm sums(@Nullable ShardSites sites) {
        return squares != null
                ? squares.sums()
                : rows.sites(Objects.requireNonNull(sites)).sums();
    }

    private FactorGraph graph(ShardConditions terms) {
        List<Fragment> fragments = new ArrayList<>(penalties);
        fragments.add(squares != null ? squares : new RowSummary(coefficients, sums(terms.sites())));
        return new FactorGraph(fragments, List.of());
    }

    private SchurComplement reduction(ShardConditions terms) {
        return new SchurComplement(
                graph(terms).collect(coefficients, terms.state(scales)).localMessage());
    }

    private Gaussian belief(RootBelief beliefs) {
        return beliefs.with(reduction(beliefs.terms()), coefficients);
    }

    private State state(ShardConditions terms, Gaussian belief) {
        State state = terms.state(scales);
        state.set(coefficients, belief);
        return state;
    }

    private double expectedLog(ShardConditions terms, Gaussian belief) {
        State state = state(terms, belief);
        return graph(terms).fragments().stream()
                .mapToDouble(fragment -> fragment.expectedLogFactor(state))
                .sum();
    }

    /** What this shard adds to the work of a fit. */
    Workload workload() {
        CoefficientNode root =
                new CoefficientNode(BlockPattern.dense(design.pattern().rootSize()), coefficients.transform());
        return new Workload(
                weight,
                coefficients.cost() - root.cost(),
                design.cost(),
                coefficients.footprint() - root.footprint(),
                rows.allowsGroupQuadrature());
    }

    /**
     * The size of some rows and groups.
     *
     * @param weight the number of responses
     * @param solve rough nanoseconds to eliminate the groups
     * @param pass rough nanoseconds for the products of a pass
     * @param footprint the numbers that a belief holds for the groups
     */
    record Workload(double weight, double solve, double pass, double footprint, boolean allowsGroupQuadrature)
            implements Serializable {
        Workload plus(Workload other) {
            return new Workload(
                    weight + other.weight,
                    solve + other.solve,
                    pass + other.pass,
                    footprint + other.footprint,
                    allowsGroupQuadrature);
        }
    }

    /** The root's part of the rows' own precision, packed. */
    double[] rootPrecision(@Nullable ShardSites sites) {
        return sums(sites).precision().packedRoot();
    }

    /** The graph with the groups integrated out, a quadratic in the root: its constant, shift and packed precision. */
    double[] reduce(ShardConditions terms) {
        QuadraticForm marginal = reduction(terms).marginal();
        double[] constant = {marginal.constant() + expectedLog(terms, origin)};
        return joined(Stream.of(constant, marginal.shift(), marginal.precision().packedRoot()));
    }

    /** The message to each of the scales: its count, then its scatter. */
    double[] scatters(RootBelief beliefs) {
        FactorGraph graph = graph(beliefs.terms());
        State state = state(beliefs.terms(), belief(beliefs));
        return joined(scales.stream()
                .map(node -> graph.collect(node, state))
                .flatMap(inbox -> Stream.of(new double[] {inbox.count()}, inbox.scatter())));
    }

    /** The shard's share of the bound, with the entropy of its groups given the root, once the terms have moved on. */
    double[] bound(RootBelief beliefs, ShardConditions now) {
        SchurComplement groups = reduction(beliefs.terms());
        double entropy =
                groups.entropy() - (beliefs.collapsed() ? 0.5 * design.pattern().rootStart() : 0);
        return new double[] {expectedLog(now, beliefs.with(groups, coefficients)) + entropy};
    }

    /** {@link Scaling}'s matrix D, less what the groups explain of it, then what is left of each working variate on the root. */
    double[] variates(RootBelief beliefs) {
        SchurComplement groups = reduction(beliefs.terms());
        State state = state(beliefs.terms(), beliefs.with(groups, coefficients));
        Coordinates coordinates = new Coordinates(scales);
        int n = coordinates.dimension();
        CoefficientNode.Shift[] variates =
                Stream.generate(() -> coefficients.new Shift()).limit(n).toArray(CoefficientNode.Shift[]::new);
        double[] own = new double[n * n];
        for (Fragment fragment : graph(beliefs.terms()).fragments()) {
            if (fragment instanceof Scaling scaling) {
                AverageInformation.addOwn(scaling, coordinates, state, variates, 1, own);
            }
        }
        List<SchurComplement.Split> splits = Arrays.stream(variates)
                .map(shift -> groups.split(shift.local()))
                .toList();
        Arrays.setAll(
                own,
                at -> own[at]
                        - Vectors.dot(
                                splits.get(at / n).white(), splits.get(at % n).white()));
        return joined(Stream.concat(Stream.of(own), splits.stream().map(SchurComplement.Split::root)));
    }

    /** The groups' own sums, for the model file. */
    ShardMerger.Piece piece(@Nullable ShardSites sites) {
        QuadraticForm sums = sums(sites);
        List<List<String>> labels = model.terms().eliminated().stream()
                .map(g -> model.terms().groupings().get(g).levels().labels())
                .toList();
        return new ShardMerger.Piece(
                labels,
                SerializedValue.of(design.pattern()),
                sums.precision().panels(),
                sums.precision().packedRoot(),
                sums.shift(),
                sums.constant(),
                squares == null ? 0 : squares.logWeights());
    }

    private static double[] joined(Stream<double[]> parts) {
        return parts.flatMapToDouble(Arrays::stream).toArray();
    }
}
