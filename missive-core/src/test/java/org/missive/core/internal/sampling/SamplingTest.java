package org.missive.core.internal.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.Marginal;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.GaussianPrior;

class SamplingTest {
    private static final int DRAWS = 40_000;

    private static void assertMean(double[] draws, double expected) {
        Marginal marginal = QuantileMarginal.ofDraws(draws);
        assertThat(marginal.mean()).isCloseTo(expected, within(4 * marginal.sd() / Math.sqrt(draws.length)));
    }

    /** E exp(−sω) = (cosh(c/2) / cosh √(c²/4 + s/2))ᵇ, from Polson, Scott and Windle (2013). */
    @ParameterizedTest
    @CsvSource({"1, 0", "1, 0.01", "1, 2.5", "1, -14", "0.3, 1", "7.45, 4"})
    void polyaGammaDrawsHaveTheirLaplaceTransform(double total, double tilt) {
        Randomness random = new Randomness(1);
        double[] draws = DoubleStream.generate(() -> LatentDraws.polyaGamma(total, tilt, random))
                .limit(DRAWS)
                .toArray();
        for (double s : new double[] {0.5, 5, 20}) {
            assertMean(
                    Arrays.stream(draws).map(draw -> Math.exp(-s * draw)).toArray(),
                    Math.pow(Math.cosh(tilt / 2) / Math.cosh(Math.sqrt(tilt * tilt / 4 + s / 2)), total));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 0, -0.29, -0.31, -5, -60})
    void truncatedNormalsHaveTheirMeanFarIntoTheTail(double mean) {
        Randomness random = new Randomness(2);
        assertMean(
                DoubleStream.generate(() -> LatentDraws.positiveNormal(mean, random))
                        .limit(DRAWS)
                        .toArray(),
                mean + Normal.densityOverCdf(mean));
    }

    /** One value y = 3 from N(θ, w), where the fragment itself draws w from two equally likely values. */
    private record TwoScales(CoefficientNode node) implements Fragment, Slot<Double>, ConditionalDraw {
        @Override
        public Double initial() {
            return 1.0;
        }

        @Override
        public List<Edge<?>> edges() {
            return List.of(new Edge<>(node, (state, inbox) -> {
                inbox.addPrecision(0, 0, 1 / state.get(this));
                inbox.addShift(0, 3 / state.get(this));
            }));
        }

        @Override
        public double expectedLogFactor(State state) {
            return Math.log(density(state, state.get(this)) / 2);
        }

        @Override
        public void draw(State state, Randomness random) {
            state.set(this, random.uniform() * (density(state, 1) + density(state, 9)) < density(state, 1) ? 1.0 : 9.0);
        }

        private double density(State state, double variance) {
            return Normal.density((3 - state.get(node).mean()[0]) / Math.sqrt(variance)) / Math.sqrt(variance);
        }
    }

    @Test
    void aFragmentMaySupplyItsOwnDraw() {
        CoefficientNode node = CoefficientNode.dense(1);
        FactorGraph graph = new FactorGraph(
                List.of(new TwoScales(node), new GaussianPrior(node, List.of(GaussianPrior.Part.on(0, 0, 1)))),
                List.of());
        MarkovChain chain = new MarkovChain(
                new Gibbs(graph, Map.of()), node, new Coordinates(List.of()), new State(), new Randomness(3));
        chain.fill(DRAWS / 8);
        chain.lengthen();
        chain.lengthen();

        double narrow = Normal.density(3 / Math.sqrt(2)) / Math.sqrt(2);
        double wide = Normal.density(3 / Math.sqrt(10)) / Math.sqrt(10);
        assertThat(Gibbs.obstacle(graph)).isEmpty();
        assertMean(
                chain.draws().stream()
                        .mapToDouble(draw -> draw.coefficients()[0])
                        .toArray(),
                (1.5 * narrow + 0.3 * wide) / (narrow + wide));
    }

    @Property(tries = 20, seed = "1")
    void aRotationMakesColumnsOrthogonalAndKeepsThePenalty(@ForAll @IntRange(max = 1000) int seed) {
        Randomness random = new Randomness(seed);
        double[] design = random.normals(64);
        CoefficientNode node = CoefficientNode.dense(8);
        QuadraticForm sums = new QuadraticForm(
                new BlockMatrix(node.pattern(), new double[0], Matrices.product(Matrices.transpose(design), design)),
                new double[8],
                0);
        Fragment rows = new RowSummary(node, sums);
        CovarianceNode variance = CovarianceNode.variance();
        FactorGraph graph = new FactorGraph(
                List.of(rows, new GaussianPenalty(node, IntStream.range(2, 8).toArray(), variance)), List.of(variance));
        Rotation rotation = Objects.requireNonNull(Rotation.of(graph, node, rows, sums));

        double[] z = random.normals(8);
        double[] model = rotation.toModel(z);
        double[] fitted = Matrices.apply(design, model);
        assertThat(IntStream.range(0, 8)
                        .mapToDouble(j -> rotation.precision[j][j] * z[j] * z[j])
                        .sum())
                .isCloseTo(Vectors.dot(fitted, fitted), within(1e-9));
        assertThat(IntStream.range(2, 8)
                        .mapToDouble(j -> z[j] * z[j] - model[j] * model[j])
                        .sum())
                .isCloseTo(0, within(1e-10));
        assertThat(rotation.fromModel(model)).containsExactly(z, within(1e-10));
    }
}
