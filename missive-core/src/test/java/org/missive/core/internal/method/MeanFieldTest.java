package org.missive.core.internal.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CovarianceBelief;

class MeanFieldTest {
    @Property(tries = 25, seed = "1")
    void noConjugateUpdateLowersTheBoundInAnyOrder(@ForAll long seed) {
        FactorGraph graph = new MixedGraph(seed, 60).graph;
        State state = new State();
        graph.updateLatents(state);
        graph.updateHyperparameters(state);
        List<Node<?, ?>> nodes = new ArrayList<>(graph.latents());
        nodes.addAll(graph.hyperparameters());
        Random order = new Random(seed);
        for (int step = 0; step < 200; step++) {
            double before = graph.bound(state);
            graph.update(nodes.get(order.nextInt(nodes.size())), state);
            assertThat(graph.bound(state)).isGreaterThan(before - 1e-9);
        }
    }

    @Property(tries = 10, seed = "1")
    void acceleratedStepsEndWherePlainSweepsDo(@ForAll long seed) {
        FactorGraph graph = new MixedGraph(seed, 150).graph;
        Run run = MeanField.run(graph, new State(), Progress.SILENT);
        State plain = new State();
        for (int sweep = 0; sweep < 1500; sweep++) {
            graph.updateLatents(plain);
            graph.updateHyperparameters(plain);
        }
        assertThat(run.outcome().converged()).isTrue();
        assertThat(run.objective()).isCloseTo(graph.bound(plain), within(1e-5));
        assertThat(run.trace()).isSortedAccordingTo((a, b) -> a > b + 1e-9 ? 1 : -1);
    }

    @Property(tries = 20, seed = "1")
    void withKnownVariancesTheBoundIsTheLogEvidence(@ForAll long seed) {
        int rows = 40;
        MixedGraph model = new MixedGraph(seed, rows);
        State state = new State();
        state.set(model.slopes, CovarianceBelief.point(new double[] {2, 0.3, 0.3, 0.5}));
        state.set(model.crossed, CovarianceBelief.point(new double[] {0.7}));
        state.set(model.noise, CovarianceBelief.point(new double[] {0.4}));
        Node<?, ?> coefficients = model.graph.latents().get(0);
        model.graph.update(coefficients, state);
        double bound = state.get(coefficients).entropy()
                + model.conditional.stream()
                        .mapToDouble(fragment -> fragment.expectedLogFactor(state))
                        .sum();

        SimpleMatrix prior = new SimpleMatrix(model.size, model.size);
        SimpleMatrix mean = new SimpleMatrix(model.size, 1);
        for (int i = 0; i < model.size; i++) {
            if (i < model.slopeColumns) {
                prior.set(i, i, i % 2 == 0 ? 2 : 0.5);
                prior.set(i, i ^ 1, 0.3);
            } else {
                prior.set(i, i, i < model.size - 5 ? 4 : 0.7);
                mean.set(i, i < model.size - 5 ? 0.5 : 0);
            }
        }
        SimpleMatrix c = model.random.dense;
        SimpleMatrix marginal = c.mult(prior).mult(c.transpose()).plus(0.4, SimpleMatrix.identity(rows));
        SimpleMatrix gap = new SimpleMatrix(model.y).minus(c.mult(mean));
        double exact =
                -0.5 * (rows * Normal.LOG_TWO_PI + Math.log(marginal.determinant()) + gap.dot(marginal.solve(gap)));
        assertThat(bound).isCloseTo(exact, within(1e-8));
    }

    @Property(tries = 10, seed = "1")
    void theGradientInTheHyperparametersMatchesFiniteDifferences(@ForAll long seed, @ForAll boolean points) {
        FactorGraph graph = new MixedGraph(seed, 60).graph;
        Coordinates coordinates = new Coordinates(graph.hyperparameters());
        State state = new State();
        graph.updateLatents(state);
        if (!points) {
            graph.updateHyperparameters(state);
        }
        double[] place =
                new Random(seed).doubles(coordinates.dimension(), -1, 1).toArray();
        ToDoubleFunction<double[]> bound = at -> {
            coordinates.move(state, at);
            graph.updateLatents(state);
            return graph.bound(state);
        };
        bound.applyAsDouble(place);
        double[] gradient = new HyperparameterOptimizer(graph).gradient(state);
        for (int j = 0; j < place.length; j++) {
            double[] axis = new double[place.length];
            axis[j] = 1e-5;
            double rise = bound.applyAsDouble(Vectors.along(place, 1, axis))
                    - bound.applyAsDouble(Vectors.along(place, -1, axis));
            assertThat(gradient[j]).isCloseTo(rise / 2e-5, within(1e-5));
        }
    }
}
