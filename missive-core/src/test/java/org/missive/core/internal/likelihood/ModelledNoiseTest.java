package org.missive.core.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

class ModelledNoiseTest {
    /** With flat priors, E exp(−2ζ) = (n − 1)/S and Var ζ = 1/2n. The published update has half that variance. */
    @Test
    void aConstantLevelHasItsClosedForm() {
        int rows = 200;
        double[] y = Vectors.scaled(3, new Randomness(1).normals(rows));
        CoefficientNode node = CoefficientNode.dense(2);
        Design mean = new Design(rows, List.of(ColumnStrip.numbers(0, null)), node.pattern());
        Design noise = new Design(rows, List.of(ColumnStrip.numbers(1, null)), node.pattern());
        FactorGraph graph = new FactorGraph(
                List.of(
                        new ModelledNoise(
                                node, new NoisyRows(mean, Responses.of(y), noise, new double[rows]), Workers.SERIAL),
                        new GaussianPrior(
                                node, List.of(GaussianPrior.Part.on(0, 0, 1e5), GaussianPrior.Part.on(1, 0, 1e5)))),
                List.of());

        Run run = MeanField.run(graph, new State(), Progress.SILENT);

        Gaussian belief = run.state().get(node);
        double squares = Vectors.dot(y, y) - Math.pow(Vectors.sum(y), 2) / rows;
        assertThat(run.outcome().converged()).isTrue();
        assertThat(belief.covariance(1, 1)).isCloseTo(0.5 / rows, withinPercentage(0.1));
        assertThat(Math.exp(2 * (belief.covariance(1, 1) - belief.mean()[1])))
                .isCloseTo((rows - 1) / squares, withinPercentage(0.01));
        assertThat(belief.covariance(0, 0)).isCloseTo(squares / (rows - 1) / rows, withinPercentage(0.1));
    }
}
