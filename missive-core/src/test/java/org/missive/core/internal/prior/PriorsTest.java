package org.missive.core.internal.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;

class PriorsTest {
    /** With the auxiliary scales at their best, a point mass's bound is the marginal log density plus a constant. */
    @Test
    void theIteratedFragmentGivesAHalfCauchyStandardDeviation() {
        CovarianceNode node = CovarianceNode.variance();
        FactorGraph graph = new FactorGraph(IteratedInverseWishart.huangWand(node, 1, 3), List.of(node));
        for (double sd : new double[] {0.01, 1, 50}) {
            double ofLogSd = Math.log(2 * sd / (Math.PI * 3 * (1 + sd * sd / 9)));
            assertThat(logDensity(graph, node, Math.log(sd))).isCloseTo(ofLogSd, within(1e-10));
        }
    }

    @Test
    void theHuangWandPriorHasUniformCorrelations() {
        CovarianceNode node = new CovarianceNode(2, 1);
        FactorGraph graph = new FactorGraph(IteratedInverseWishart.huangWand(node, 2, 1, 2), List.of(node));
        for (double angle : new double[] {0, 0.8, -1.5}) {
            double density = 0;
            for (double first = -12; first < 9; first += 0.25) {
                for (double second = -12; second < 9; second += 0.25) {
                    density += Math.exp(logDensity(graph, node, first, second, angle)) / 16;
                }
            }
            assertThat(density * Math.pow(Math.cosh(angle), 2)).isCloseTo(0.5, within(1e-3));
        }
    }

    @Test
    void anyScalePriorGivesTheConjugateAnswerWhereThereIsOne() {
        CovarianceNode node = CovarianceNode.variance();
        // The density of σ when σ² is Inverse-χ²(4, 2), beside a factor that stands for 6 observations.
        ScalePrior prior = new ScalePrior(node, sd -> Math.log(2) - 5 * Math.log(sd) - 1 / (sd * sd));
        FactorGraph graph =
                new FactorGraph(List.of(prior, new InverseWishartPrior(node, 4, new double[] {9})), List.of(node));
        CovarianceBelief belief =
                MeanField.run(graph, new State(), Progress.SILENT).state().get(node);
        assertThat(belief.degreesOfFreedom()).isCloseTo(10, within(1e-3));
        assertThat(belief.meanInverse(0, 0)).isCloseTo(10.0 / 11, within(1e-4));
    }

    private static double logDensity(FactorGraph graph, CovarianceNode node, double... coordinates) {
        State state = new State();
        state.set(node, node.point(coordinates));
        graph.updateLatents(state);
        return graph.bound(state);
    }
}
