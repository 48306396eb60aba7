package org.missive.core.internal.implicit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;

class SemiImplicitTest {
    @Property(tries = 5, seed = "1")
    void gradientsMatchDifferencesAtFixedNoise(@ForAll @IntRange(max = 1000) int seed) {
        Randomness random = new Randomness(seed);
        MixingNetwork network = new MixingNetwork(Matrices.spectrum(Matrices.identity(3)), random);
        Arrays.setAll(network.second.data, k -> 0.2 * random.normal());
        DMatrixRMaj inputs = MixingNetwork.noise(12, random);
        DMatrixRMaj noise = DMatrixRMaj.wrap(5, 3, random.normals(15));
        MixingNetwork.Batch batch = network.forward(inputs);
        double[][] gradients =
                network.backward(batch, EntropyGain.of(batch.centres(), noise).gradient());

        for (int layer = 0; layer < 2; layer++) {
            double[] weights = layer == 0 ? network.first.data : network.second.data;
            for (int k = 0; k < weights.length; k += 7) {
                weights[k] += 1e-6;
                double above =
                        EntropyGain.of(network.forward(inputs).centres(), noise).value();
                weights[k] -= 2e-6;
                double below =
                        EntropyGain.of(network.forward(inputs).centres(), noise).value();
                weights[k] += 1e-6;
                assertThat(gradients[layer][k]).isCloseTo((above - below) / 2e-6, within(1e-6));
            }
        }
    }

    @Test
    void centresThatCoincideGainNothing() {
        assertThat(EntropyGain.of(new DMatrixRMaj(9, 2), DMatrixRMaj.wrap(4, 2, new Randomness(1).normals(8)))
                        .value())
                .isCloseTo(0, within(1e-12));
    }

    /** The precision is [[1, 0.9], [0.9, 1]]: each variance is 5.26, mean field gives 1, and the invalid bound 10. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void twoTiedTermsRecoverTheirVarianceUnderAValidBound(boolean learnsKernel) {
        CoefficientNode node = CoefficientNode.dense(2);
        QuadraticForm sums = new QuadraticForm(
                new BlockMatrix(node.pattern(), new double[0], new double[] {1, 0.9, 0.9, 1}), new double[2], 0);
        FactorGraph graph = new FactorGraph(List.of(new RowSummary(node, sums)), List.of());

        SemiImplicit.Result result =
                new SemiImplicit(graph, node, new int[] {0, 1}, learnsKernel, 1).run(new State(), Progress.SILENT);

        double between = result.centres().stream()
                .mapToDouble(centre -> centre[0] * centre[0])
                .average()
                .orElseThrow();
        double exact = Normal.LOG_TWO_PI - 0.5 * Math.log(1 - 0.81);
        assertThat(between + result.kernel().belief().covariance(0, 0)).isBetween(4.3, 6.3);
        assertThat(result.run().objective()).isBetween(exact - 0.4, exact + 0.1);
    }
}
