package org.missive.core.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Range;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.RandomDesign;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.SparseRows;
import org.missive.core.internal.util.Workers;

class AutoregressiveLikelihoodTest {
    private static final int ROWS = 40;

    @Property(tries = 15, seed = "1")
    void equalsTheDenseNormalDensityWithAToeplitzCorrelation(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 2) int order) {
        RandomDesign random = new RandomDesign(seed, ROWS, 2);
        Design design = random.design;
        Randomness draws = new Randomness(seed);
        double[] y = draws.normals(ROWS);
        double[] weights = Arrays.stream(draws.normals(ROWS)).map(Math::exp).toArray();
        int[] series = IntStream.range(0, ROWS)
                .map(row -> SparseRows.row(design, row).indices()[0])
                .toArray();
        int[] previous = IntStream.range(0, ROWS)
                .map(row -> row > 0 && series[row] == series[row - 1] ? row - 1 : -1)
                .toArray();
        CoefficientNode node = new CoefficientNode(
                design.pattern(), RootTransform.identity(design.pattern().rootSize()));
        CovarianceNode noise = new CovarianceNode(1, 0.6);
        List<ScalarNode> correlations = Stream.generate(() -> new ScalarNode(Range.above(0), Math.exp(draws.normal())))
                .limit(order)
                .toList();
        Fragment fragment = new AutoregressiveLikelihood(
                node,
                noise,
                new Autoregression(correlations, previous),
                design,
                new Responses(y, null, weights, null),
                Workers.SERIAL);
        double[] theta = draws.normals(node.size());
        State state = new State();
        state.set(node, new Gaussian(node.initial().factor(), theta, theta, true));

        // The Yule-Walker equations give the autocorrelations.
        double first = Math.tanh(state.get(correlations.get(0)).mean());
        double second =
                order == 1 ? 0 : Math.tanh(state.get(correlations.get(1)).mean());
        double[] byLag = Vectors.filled(ROWS, 1);
        for (int lag = 1; lag < ROWS; lag++) {
            byLag[lag] = lag == 1 ? first : first * (1 - second) * byLag[lag - 1] + second * byLag[lag - 2];
        }
        SimpleMatrix covariance = new SimpleMatrix(ROWS, ROWS);
        for (int i = 0; i < ROWS; i++) {
            for (int j = 0; j < ROWS; j++) {
                covariance.set(
                        i,
                        j,
                        series[i] == series[j] ? 0.6 * byLag[Math.abs(i - j)] / Math.sqrt(weights[i] * weights[j]) : 0);
            }
        }
        SimpleMatrix errors = new SimpleMatrix(y).minus(random.dense.mult(new SimpleMatrix(theta)));
        double expected = -0.5
                * (ROWS * Normal.LOG_TWO_PI
                        + Math.log(covariance.determinant())
                        + errors.dot(covariance.solve(errors)));

        assertThat(fragment.expectedLogFactor(state)).isCloseTo(expected, withinPercentage(1e-5));
    }
}
