package org.missive.core.internal.variance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.numbers.gamma.Digamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.method.VariancePropagation;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.prior.IteratedInverseWishart;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/** The figures are those of numerical integration of the tilted densities in Kim and Wand (2016). */
class VariancePropagationTest {
    @ParameterizedTest
    @CsvSource({"1e5, 0.0452649, 11.5, 11.882027, -60.924291", "1, 0.0410815, 12.307136, 12.158270, -38.650565"})
    void aNormalSampleHasTheTabulatedPosteriorAndEvidence(
            double scale, double meanVariance, double shape, double rate, double evidence) {
        Responses sample = Responses.of(IntStream.range(0, 25)
                .mapToDouble(i -> Normal.quantile((i + 0.5) / 25))
                .toArray());
        Design design = new Design(25, List.of(ColumnStrip.numbers(0, null)), new int[1], 1);
        CoefficientNode mean = CoefficientNode.dense(1);
        CovarianceNode variance = CovarianceNode.variance();
        List<Fragment> fragments = new ArrayList<>(List.of(
                GaussianLikelihood.of(mean, variance, design, sample, Workers.SERIAL),
                new GaussianPrior(mean, List.of(GaussianPrior.Part.on(0, 0, scale)))));
        fragments.addAll(IteratedInverseWishart.huangWand(variance, 1, scale));
        FactorGraph graph = new FactorGraph(fragments, List.of(variance));

        Run run = VariancePropagation.run(
                        graph,
                        List.of(),
                        MeanField.run(graph, new State(), Progress.SILENT).state(),
                        Workers.SERIAL,
                        Progress.SILENT)
                .run();

        CovarianceBelief belief = run.state().get(variance);
        assertThat(run.outcome().converged()).isTrue();
        assertThat(run.state().get(mean).covariance(0, 0)).isCloseTo(meanVariance, withinPercentage(0.002));
        assertThat(belief.degreesOfFreedom() / 2).isCloseTo(shape, withinPercentage(0.002));
        assertThat(belief.degreesOfFreedom() / 2 / belief.meanInverse(0, 0)).isCloseTo(rate, withinPercentage(0.002));
        assertThat(run.objective()).isCloseTo(evidence, within(1e-5));
    }

    @Test
    void aUniformDensityProjectsToTheTabulatedShape() {
        // On (1, 2), E 1/w = log 2 and E log w = 2 log 2 − 1.
        assertThat(WishartShape.shape(Math.log(Math.log(2)) + 2 * Math.log(2) - 1, 1))
                .isCloseTo(25.4418, within(1e-4));
    }

    @Property(tries = 100, seed = "1")
    void theShapeInvertsLogLessDigamma(@ForAll @DoubleRange(min = -4, max = 9) double logShape) {
        double shape = Math.exp(logShape);
        assertThat(WishartShape.shape(logShape - Digamma.value(shape), 1)).isCloseTo(shape, withinPercentage(1e-6));
    }
}
