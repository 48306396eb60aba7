package org.missive.core.internal.density;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.missive.core.internal.math.Normal;

class DensityTest {
    /** With R 4.2.2's log density and distribution function at y = 2, η = 0.3. */
    static Stream<Arguments> densities() {
        return Stream.of(
                Arguments.of(new Logit(), 5, -1.36919113, 0.362469250),
                Arguments.of(new Probit(), 5, -1.54654368, 0.286976006),
                Arguments.of(new ComplementaryLogLog(), 5, -2.34724805, 0.113540811),
                Arguments.of(new Poisson(), 1, -1.44300599, 0.845480653),
                Arguments.of(new NegativeBinomial(3.5), 1, -1.63585919, 0.825113800),
                Arguments.of(new GammaResponse(3.5), 1, -1.31916281, 0.831517655),
                Arguments.of(new Student(0.8, 4), 1, -2.64670658, 0.949613390),
                Arguments.of(new GaussianResponse(0.8), 1, -2.95360748, 0.983206694));
    }

    @ParameterizedTest
    @MethodSource("densities")
    void matchesR(Density density, int trials, double logDensity, double cdf) {
        Row row = at(density, trials, 0.3);
        assertThat(row.value + density.constant(row)).isCloseTo(logDensity, within(1e-8));
        assertThat(density.cdf(row, 0.3)).isCloseTo(cdf, within(1e-8));
    }

    @ParameterizedTest
    @MethodSource("densities")
    void derivativesMatchFiniteDifferences(Density density, int trials) {
        for (double predictor : new double[] {-30, -6, -1, 0.2, 2.5, 9}) {
            Row row = at(density, trials, predictor);
            Row above = at(density, trials, predictor + 1e-5);
            Row below = at(density, trials, predictor - 1e-5);
            assertThat(row.slope)
                    .isCloseTo((above.value - below.value) / 2e-5, within(1e-6 * (1 + Math.abs(row.slope))));
            assertThat(row.precision)
                    .isCloseTo((below.slope - above.slope) / 2e-5, within(1e-6 * (1 + Math.abs(row.precision))));
        }
    }

    @ParameterizedTest
    @MethodSource("densities")
    void averagesMatchAFineGrid(Density density, int trials) {
        for (double sd : new double[] {0.02, 0.3, 1.5}) {
            double expected = 0;
            for (double z = -9; z < 9; z += 0.01) {
                expected += 0.01 * Normal.density(z) * at(density, trials, 0.3 + sd * z).value;
            }
            Row row = at(density, trials, 0);
            density.average(row, 0.3, sd * sd);
            assertThat(row.value).isCloseTo(expected, within(1e-5));
        }
    }

    private static Row at(Density density, int trials, double predictor) {
        Row row = new Row();
        row.response = 2;
        row.trials = trials;
        density.evaluate(row, predictor);
        return row;
    }
}
