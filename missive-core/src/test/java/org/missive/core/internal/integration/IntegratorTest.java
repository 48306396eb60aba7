package org.missive.core.internal.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;

/** The logarithms of two independent Gamma(3) variables: each has mass Γ(3), mean ψ(3) and variance ψ′(3). */
class IntegratorTest {
    private static final double MEAN = 0.9227843351;
    private static final double VARIANCE = 0.3949340668;

    private static double logDensity(double[] x) {
        return Arrays.stream(x).map(value -> 3 * value - Math.exp(value)).sum();
    }

    private static Integrator.Integral integrate(List<Integer> wide, int affordable) {
        double[] mode = Vectors.filled(2, Math.log(3));
        Integrator.Approximation normal = new Integrator.Approximation(
                mode, logDensity(mode), Matrices.diagonal(Vectors.filled(2, Math.sqrt(1.0 / 3))), -Math.log(3));
        return new Integrator(IntegratorTest::logDensity, Workers.SERIAL, new Randomness(1))
                .run(normal, wide, 8, affordable, UnaryOperator.identity());
    }

    private static double moment(Integrator.Integral integral, int order) {
        return Vectors.dot(
                integral.points().weights(),
                integral.points().points().stream()
                        .mapToDouble(scores -> Math.pow(integral.transform().coordinates(scores)[0] - MEAN, order))
                        .toArray());
    }

    @Test
    void aSkewedDensityGetsItsMassMeanAndSpreadWithOrWithoutSampling() {
        for (int affordable : new int[] {0, 5000}) {
            Integrator.Integral integral = integrate(List.of(0, 1), affordable);
            assertThat(integral.sampled()).isEqualTo(affordable > 0);
            assertThat(integral.logMass()).isCloseTo(2 * Math.log(2), within(0.02));
            assertThat(moment(integral, 1)).isCloseTo(0, within(0.02));
            assertThat(moment(integral, 2)).isCloseTo(VARIANCE, withinPercentage(6));
        }
    }

    @Test
    void withNoWideAxisItIsLaplacesApproximation() {
        Integrator.Integral integral = integrate(List.of(), 5000);
        assertThat(integral.sampled()).isFalse();
        assertThat(integral.logMass()).isCloseTo(2 * (3 * Math.log(3) - 3) + Math.log(2 * Math.PI / 3), within(1e-3));
        assertThat(moment(integral, 1) + MEAN).isCloseTo(Math.log(3), within(0.01));
    }
}
