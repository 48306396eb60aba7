package org.missive.core.internal.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.ChainDiagnostics;
import org.missive.core.internal.math.Randomness;

class DiagnosticsTest {
    /** Weights u^−k for uniform u have a Pareto tail of shape k. */
    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.9})
    void theParetoShapeIsRecovered(double shape) {
        double[] logWeights = IntStream.range(0, 20_000)
                .mapToDouble(i -> -shape * Math.log((i + 0.5) / 20_000))
                .toArray();
        assertThat(ParetoSmoothing.of(logWeights).shape()).isCloseTo(shape, within(0.03));
    }

    /** An AR(1) chain is worth (1 − ρ)/(1 + ρ) of its length. */
    @Test
    void theEffectiveSizeOfAnAutoregressionIsKnown() {
        Randomness random = new Randomness(2);
        double[][] chains = new double[4][10_000];
        for (double[] chain : chains) {
            Arrays.setAll(chain, i -> (i == 0 ? 0 : 0.8 * chain[i - 1]) + random.normal());
        }
        assertThat(ChainDiagnostics.of(chains).effectiveSize()).isCloseTo(40_000 / 9.0, withinPercentage(12));
        assertThat(ChainDiagnostics.of(chains).scaleReduction()).isLessThan(1.01);
        Vectors.addScaled(chains[0], 3, Vectors.filled(10_000, 1));
        assertThat(ChainDiagnostics.of(chains).scaleReduction()).isGreaterThan(1.2);
    }
}
