package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.prior.IteratedInverseWishart;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/** The straight-line fit of Wand (2017), on the raw scale with his priors, built by hand from fragments. */
class CarsTest {
    @Test
    void reachesTheMeanFieldFixedPoint() {
        double[] weight = Examples.column(Examples.CARS, "Weight");
        Design design =
                new Design(93, List.of(ColumnStrip.numbers(0, null), ColumnStrip.numbers(1, weight)), new int[1], 2);
        CoefficientNode line = CoefficientNode.dense(2);
        CovarianceNode noise = CovarianceNode.variance();
        List<Fragment> fragments = new ArrayList<>(List.of(
                GaussianLikelihood.of(
                        line, noise, design, Responses.of(Examples.column(Examples.CARS, "MPG.city")), Workers.SERIAL),
                new GaussianPrior(line, List.of(GaussianPrior.Part.on(0, 0, 1e5), GaussianPrior.Part.on(1, 0, 1e5)))));
        fragments.addAll(IteratedInverseWishart.huangWand(noise, 1, 1e5));
        FactorGraph graph = new FactorGraph(fragments, List.of(noise));
        Run run = MeanField.run(graph, new State(), Progress.SILENT);

        // Figures from an independent implementation of the paper's Algorithm 1, with its two misprints corrected.
        Gaussian belief = run.state().get(line);
        assertThat(belief.mean()[0]).isCloseTo(47.04835, within(1e-5));
        assertThat(belief.mean()[1]).isCloseTo(-0.00803239, within(1e-8));
        assertThat(Math.sqrt(belief.covariance(0, 0))).isCloseTo(1.68922, within(1e-5));
        assertThat(Math.sqrt(belief.covariance(1, 1))).isCloseTo(0.00053996, within(1e-8));
        assertThat(94 / run.state().get(noise).meanInverse(0, 0)).isCloseTo(877.386, within(1e-2));
        assertThat(2 / run.state().get((CovarianceNode) graph.latents().get(1)).meanInverse(0, 0))
                .isCloseTo(0.107136, within(1e-6));
        assertThat(run.objective()).isCloseTo(-278.5707, within(1e-4)).isLessThan(-278.5488);
    }
}
