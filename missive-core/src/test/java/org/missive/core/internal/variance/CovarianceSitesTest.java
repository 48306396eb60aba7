package org.missive.core.internal.variance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.InverseWishartPrior;
import org.missive.core.internal.prior.IteratedInverseWishart;
import org.missive.core.internal.prior.SummedPenalty;

/** With one factor the cavity is the prior, so a site must give the moments of importance sampling from that prior. */
class CovarianceSitesTest {
    private static final int DRAWS = 100_000;
    private static final double[] SCALE = {7, 2, 2, 4};

    private final CoefficientNode effects = CoefficientNode.dense(2);
    private final CovarianceNode matrix = new CovarianceNode(2, 1);
    private final Fragment matrixPrior = new InverseWishartPrior(matrix, 9, SCALE);
    private final Fragment data = new RowSummary(
            effects,
            new QuadraticForm(
                    new BlockMatrix(effects.pattern(), new double[0], new double[] {2, 0.7, 0.7, 1}),
                    new double[] {3, -0.5},
                    0));

    @Test
    void aVectorOfEffectsHasTheExactMoments() {
        GaussianPenalty penalty = new GaussianPenalty(effects, new int[1], matrix);

        assertExact(
                List.of(matrixPrior), List.of(data, penalty), List.of(matrix), new VectorEffectSites(penalty), 0.01);
    }

    @Test
    void aCoefficientWithTwoVariancesHasTheExactMoments() {
        CovarianceNode first = CovarianceNode.variance();
        CovarianceNode second = CovarianceNode.variance();
        SummedPenalty penalty =
                new SummedPenalty(effects, new int[1], List.of(new double[] {0.6, 1.5}), List.of(first, second));

        assertExact(
                List.of(
                        new InverseWishartPrior(first, 4, new double[] {3}),
                        new InverseWishartPrior(second, 7, new double[] {9})),
                List.of(data, penalty),
                List.of(first, second),
                new EffectSites(penalty),
                0.01);
    }

    /** This prior is two sites, so it is not exact. The cavity stands for nine groups. */
    @Test
    void theHuangWandPriorHasNearlyTheExactMoments() {
        IteratedInverseWishart prior = (IteratedInverseWishart)
                IteratedInverseWishart.huangWand(matrix, 2, 1, 3).get(2);
        State fitted = propagate(
                List.of(matrixPrior), List.of(matrix), new CovariancePriorSites(prior, new double[] {0.5, 1.0 / 18}));

        // Huang and Wand (2013) give the density |Σ|^(−3) Πₖ (2 (Σ⁻¹)ₖₖ + 1/Aₖ²)^(−2), up to a constant.
        assertMoments(fitted, List.of(matrixPrior), List.of(matrix), 0.02, state -> {
            CovarianceBelief point = state.get(matrix);
            return -3 * point.meanLogDeterminant()
                    - 2 * Math.log((2 * point.meanInverse(0, 0) + 1) * (2 * point.meanInverse(1, 1) + 1.0 / 9));
        });
    }

    @Property(tries = 100, seed = "1")
    void theShapeInvertsItsGap(
            @ForAll @DoubleRange(min = -3, max = 12) double logSpare, @ForAll @IntRange(min = 1, max = 8) int order) {
        double shape = 0.5 * (order - 1) + Math.exp(logSpare);
        CovarianceBelief belief = new CovarianceBelief(2 * shape, Cholesky.of(Matrices.identity(order)));

        assertThat(WishartShape.shape(belief.meanLogDeterminant(), order)).isCloseTo(shape, withinPercentage(1e-4));
    }

    private void assertExact(
            List<Fragment> priors,
            List<Fragment> rest,
            List<CovarianceNode> nodes,
            VarianceSites sites,
            double tolerance) {
        List<Fragment> others = Stream.concat(priors.stream(), Stream.of(data)).toList();
        State fitted = propagate(others, nodes, sites);
        FactorGraph given = new FactorGraph(rest, nodes);
        double[] sums = new double[3];

        double mass = assertMoments(fitted, priors, nodes, tolerance, state -> {
            given.updateLatents(state);
            double logWeight = given.bound(state)
                    - nodes.stream()
                            .mapToDouble(node -> state.get(node).entropy())
                            .sum();
            Gaussian belief = state.get(effects);
            Vectors.addScaled(
                    sums, Math.exp(logWeight), new double[] {belief.mean()[0], belief.mean()[1], belief.meanSquare(0)});
            return logWeight;
        });

        Gaussian belief = fitted.get(effects);
        assertThat(new double[] {belief.mean()[0], belief.mean()[1], belief.meanSquare(0)})
                .containsExactly(Vectors.scaled(1 / mass, sums), within(tolerance));
        assertThat(graph(others, nodes, sites).bound(fitted)).isCloseTo(Math.log(mass / DRAWS), within(tolerance));
    }

    /** Compares E Σ⁻¹ and E log|Σ| with those of weighted draws from the priors, and returns the weights' sum. */
    private static double assertMoments(
            State fitted,
            List<Fragment> priors,
            List<CovarianceNode> nodes,
            double tolerance,
            ToDoubleFunction<State> logWeight) {
        State prior = new State();
        new FactorGraph(priors, nodes).updateHyperparameters(prior);
        Coordinates coordinates = new Coordinates(nodes);
        Randomness random = new Randomness(1);
        double[] sums = new double[moments(fitted, nodes).length];
        double mass = 0;
        for (int k = 0; k < DRAWS; k++) {
            State state = new State();
            coordinates.pin(state, coordinates.draw(prior, random));
            double weight = Math.exp(logWeight.applyAsDouble(state));
            Vectors.addScaled(sums, weight, moments(state, nodes));
            mass += weight;
        }
        assertThat(moments(fitted, nodes)).containsExactly(Vectors.scaled(1 / mass, sums), within(tolerance));
        return mass;
    }

    private static double[] moments(State state, List<CovarianceNode> nodes) {
        return nodes.stream()
                .map(state::get)
                .flatMapToDouble(belief -> DoubleStream.concat(
                        Arrays.stream(belief.centre().inverse()), DoubleStream.of(belief.meanLogDeterminant())))
                .toArray();
    }

    private static State propagate(List<Fragment> others, List<CovarianceNode> nodes, VarianceSites sites) {
        FactorGraph graph = graph(others, nodes, sites);
        State state = new State();
        for (int pass = 0; pass < 40; pass++) {
            graph.updateLatents(state);
            graph.updateHyperparameters(state);
            state.set(sites, sites.refresh(state));
        }
        return state;
    }

    private static FactorGraph graph(List<Fragment> others, List<CovarianceNode> nodes, VarianceSites sites) {
        return new FactorGraph(Stream.concat(others.stream(), Stream.of(sites)).toList(), nodes);
    }
}
