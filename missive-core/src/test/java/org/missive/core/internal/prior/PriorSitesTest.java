package org.missive.core.internal.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.SiteMode;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.HyperparameterPosterior;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.shrinkage.ScaleMixture;

class PriorSitesTest {
    private static final double PRECISION = 25;
    private static final double[] SHIFTS = {1, -9, 40};

    private static RowSummary orthogonalRows(CoefficientNode node, double... shifts) {
        double[] precision = Matrices.diagonal(Vectors.filled(shifts.length, PRECISION));
        return new RowSummary(
                node, new QuadraticForm(new BlockMatrix(node.pattern(), new double[0], precision), shifts, 0));
    }

    /** The Laplace mixed model of Wand and Ormerod (2011), whose likelihood is a product of single integrals. */
    @Property(tries = 10, seed = "1")
    void onOrthogonalColumnsTheLikelihoodIsExactFarFromWhereItStarted(
            @ForAll @DoubleRange(min = -2, max = 3) double logScale) {
        CoefficientNode node = CoefficientNode.dense(3);
        CovarianceNode variance = CovarianceNode.variance();
        ShrinkagePrior prior = new ShrinkagePrior(node, new int[] {0, 1, 2}, ScaleMixture.laplace(), variance, null, 1);
        FactorGraph graph = new FactorGraph(List.of(orthogonalRows(node, SHIFTS), prior), List.of(variance));
        double scale = Math.exp(logScale);
        double expected = variance.point(new double[] {logScale}).entropy();
        for (double shift : SHIFTS) {
            expected += Math.log(IntStream.rangeClosed(-4000, 4000)
                    .mapToDouble(k -> k * 1e-3)
                    .map(u -> 1e-3 * Math.exp(shift * u - 0.5 * PRECISION * u * u - Math.abs(u) / scale) / (2 * scale))
                    .sum());
        }
        assertThat(new HyperparameterPosterior(graph, new State(), SiteMode.REFRESHED)
                        .logDensity(new double[] {logScale}))
                .isCloseTo(expected, within(0.025));
    }

    @Test
    void aDampedSiteGivesTheObjectiveWhateverTheOldConstantWas() {
        CoefficientNode node = CoefficientNode.dense(3);
        ShrinkagePrior prior = new ShrinkagePrior(
                node, new int[] {0, 1, 2}, ScaleMixture.horseshoe(), CovarianceNode.variance(), null, 1);
        State state = new State();
        double[] old = state.get(prior);
        old[prior.own - 2] = 1e6;
        new FactorGraph(List.of(orthogonalRows(node, SHIFTS), prior), List.of()).update(node, state);
        double[] fresh = prior.refresh(state);
        state.set(prior, fresh);
        double objective = prior.expectedLogFactor(state);
        state.set(prior, prior.between(old, fresh, 0.1));
        assertThat(prior.expectedLogFactor(state)).isCloseTo(objective, within(1e-8));
    }

    @Test
    void anAdaptivePenaltyWidensByTheDeltaMethod() {
        CoefficientNode node = CoefficientNode.dense(1);
        AdaptivePenalty penalty =
                new AdaptivePenalty(node, new int[1], CoefficientNode.dense(1), List.of(new double[] {1}), -2);
        State state = new State();
        double[] site = state.get(penalty);
        site[site.length - 1] = 0.7;
        new FactorGraph(List.of(orthogonalRows(node, 9), penalty), List.of()).update(node, state);
        DoubleUnaryOperator mean = logVariance -> 9 / (PRECISION + Math.exp(-logVariance));
        double slope = (mean.applyAsDouble(-2 + 1e-5) - mean.applyAsDouble(-2 - 1e-5)) / 2e-5;
        assertThat(PriorSites.widened(List.of(penalty), state).get(node).covariance(0, 0))
                .isCloseTo(1 / (PRECISION + Math.exp(2)) + 0.7 * slope * slope, within(1e-9));
    }
}
