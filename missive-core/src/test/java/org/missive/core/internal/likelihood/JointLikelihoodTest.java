package org.missive.core.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.missive.core.Progress;
import org.missive.core.internal.density.GaussianLocationScale;
import org.missive.core.internal.density.GaussianResponse;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.density.JointRow;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.rule.JointVariational;
import org.missive.core.internal.util.Workers;

class JointLikelihoodTest {
    private static final JointDensity CLOSED_FORM = new GaussianLocationScale();
    private static final JointDensity BY_QUADRATURE = CLOSED_FORM::given;

    /** With flat priors, E exp(−2ζ) = (n − 1)/S and Var ζ = 1/2n. The published update has half that variance. */
    @Test
    void aConstantStandardDeviationHasItsClosedForm() {
        int rows = 200;
        double[] y = Vectors.scaled(3, new Randomness(1).normals(rows));
        double squares = Vectors.dot(y, y) - Math.pow(Vectors.sum(y), 2) / rows;
        for (JointDensity density : List.of(CLOSED_FORM, BY_QUADRATURE)) {
            CoefficientNode node = CoefficientNode.dense(2);
            Design design = new Design(
                    rows,
                    Strip.merged(List.of(List.of(ColumnStrip.numbers(0, null)), List.of(ColumnStrip.numbers(1, null)))),
                    node.pattern());
            JointRows data = new JointRows(design, Responses.of(y), List.of(new double[rows]), none -> density, 1);
            FactorGraph graph = new FactorGraph(
                    List.of(
                            new JointLikelihood(node, List.of(), data, Workers.SERIAL),
                            new GaussianPrior(
                                    node, List.of(GaussianPrior.Part.on(0, 0, 1e5), GaussianPrior.Part.on(1, 0, 1e5)))),
                    List.of());
            Run run = MeanField.run(graph, new State(), Progress.SILENT);
            Gaussian belief = run.state().get(node);
            assertThat(run.outcome().converged()).isTrue();
            assertThat(belief.covariance(1, 1)).isCloseTo(0.5 / rows, withinPercentage(0.1));
            assertThat(Math.exp(2 * (belief.covariance(1, 1) - belief.mean()[1])))
                    .isCloseTo((rows - 1) / squares, withinPercentage(0.01));
            assertThat(belief.covariance(0, 0)).isCloseTo(squares / (rows - 1) / rows, withinPercentage(0.1));
        }
    }

    @Test
    void quadratureAgreesWithTheClosedFormForCorrelatedPredictors() {
        for (double scale : new double[] {1, 0.01, 0}) {
            JointRow exact = row(scale);
            JointRow numeric = row(scale);
            new JointVariational(2).apply(CLOSED_FORM, exact);
            new JointVariational(2).apply(BY_QUADRATURE, numeric);
            assertThat(numeric.value).isCloseTo(exact.value, within(1e-6));
            assertThat(numeric.slopes).containsExactly(exact.slopes, within(1e-5));
            assertThat(numeric.precision).containsExactly(exact.precision, within(1e-4));
        }
    }

    /** With the log standard deviation split over two predictors, each has the derivatives of their sum. */
    @Test
    void threePredictorsAgreeWithTwo() {
        JointRow two = row(1);
        JointRow three = new JointRow(3);
        three.data.response = two.data.response;
        System.arraycopy(new double[] {0.4, 0.1, -0.3}, 0, three.means, 0, 3);
        System.arraycopy(
                new double[] {0.3, 0.08, -0.02, 0.08, 0.05, 0.005, -0.02, 0.005, 0.03}, 0, three.covariance, 0, 9);
        new JointVariational(2).apply(CLOSED_FORM, two);
        new JointVariational(3).apply(later -> new GaussianResponse(Math.exp(later[0] + later[1])), three);
        for (int k = 0; k < 3; k++) {
            assertThat(three.slopes[k]).isCloseTo(two.slopes[Math.min(k, 1)], within(1e-5));
            for (int l = 0; l < 3; l++) {
                assertThat(three.precision[3 * k + l])
                        .isCloseTo(two.precision[2 * Math.min(k, 1) + Math.min(l, 1)], within(1e-4));
            }
        }
    }

    @Test
    void thePredictiveDensityIsThatOfSimulation() {
        JointRow row = row(1);
        Cholesky factor = Cholesky.of(row.covariance);
        Randomness random = new Randomness(2);
        int draws = 200_000;
        double sum = 0;
        for (int draw = 0; draw < draws; draw++) {
            double[] at = Vectors.along(row.means, 1, factor.timesLower(random.normals(2)));
            sum += Math.exp(Normal.logDensity((row.data.response - at[0]) / Math.exp(at[1])) - at[1]);
        }
        assertThat(new JointVariational(2).logPredictive(CLOSED_FORM, row))
                .isCloseTo(Math.log(sum / draws), within(5e-3));
    }

    private static JointRow row(double scale) {
        JointRow row = new JointRow(2);
        row.data.response = 1.3;
        row.means[0] = 0.4;
        row.means[1] = -0.2;
        System.arraycopy(Vectors.scaled(scale, new double[] {0.3, 0.06, 0.06, 0.09}), 0, row.covariance, 0, 4);
        return row;
    }
}
