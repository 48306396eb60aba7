package org.missive.core.internal.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.HeldCoefficients;
import org.missive.core.internal.prior.Hyperpriors;

class LouisTest {
    /** With normal rows the belief is the exact conditional, and Louis's information is the observed one. */
    @Property(tries = 3, seed = "1")
    void normalRowsGiveTheObservedInformation(@ForAll @IntRange(max = 1000) int seed) {
        MixedGraph model = new MixedGraph(seed, 300);
        CoefficientNode node = ((GaussianLikelihood) model.conditional.get(0)).coefficients();
        HeldCoefficients held = new HeldCoefficients(
                node, IntStream.range(model.slopeColumns, model.size - 5).toArray());
        FactorGraph graph = Hyperpriors.flat(model.graph, held);
        MaximumLikelihood.Result observed = MaximumLikelihood.run(
                graph, held, MaximumLikelihood.Gradients.FROM_MESSAGES, new State(), Progress.SILENT);

        MaximumLikelihood.Result louis =
                Louis.of(graph, graph, held, observed.run()).orElseThrow();

        assertAlike(louis.heldCovariance(), observed.heldCovariance());
        assertAlike(
                louis.hyperparameters().covariance(), observed.hyperparameters().covariance());
    }

    private static void assertAlike(double[] found, double[] wanted) {
        assertThat(Vectors.maxAbs(wanted)).isPositive();
        assertThat(found).containsExactly(wanted, within(3e-3 * Vectors.maxAbs(wanted)));
    }
}
