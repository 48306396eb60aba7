package org.missive.core.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.util.Workers;

class FiniteDifferencesTest {
    private static final double[] POINT = {0.3, -0.2, 0.5};
    private static final double GROWTH = Math.exp(0.1);
    private static final double[] INFORMATION = {GROWTH, GROWTH, -2, GROWTH, GROWTH, 1, -2, 1, 3};

    private record Slope(double[] gradient) implements FiniteDifferences.Evaluated {}

    private static double value(double[] x) {
        return -Math.exp(x[0] + x[1]) + 2 * x[0] * x[2] - x[1] * x[2] - Math.pow(x[2], 3);
    }

    private static double[] gradient(double[] x) {
        double growth = Math.exp(x[0] + x[1]);
        return new double[] {-growth + 2 * x[2], -growth - x[2], 2 * x[0] - x[1] - 3 * x[2] * x[2]};
    }

    @Test
    void valuesGiveBothDerivativesInUnitsOfTheSteps() {
        double[] steps = {1e-3, 2e-3, 5e-4};
        FiniteDifferences.Derivatives found =
                FiniteDifferences.ofValues(FiniteDifferencesTest::value, POINT, value(POINT), steps, new Workers(2));
        for (int i = 0; i < 3; i++) {
            assertThat(found.gradient()[i] / steps[i]).isCloseTo(gradient(POINT)[i], within(1e-5));
            for (int j = 0; j < 3; j++) {
                assertThat(found.information()[3 * i + j] / (steps[i] * steps[j]))
                        .isCloseTo(INFORMATION[3 * i + j], within(1e-4));
            }
        }
        assertThat(FiniteDifferences.gradient(FiniteDifferencesTest::value, POINT, 1e-4))
                .containsExactly(gradient(POINT), within(1e-7));
    }

    @Test
    void gradientsGiveTheInformation() {
        assertThat(FiniteDifferences.ofGradients(FiniteDifferencesTest::gradient, POINT, 1e-4))
                .containsExactly(INFORMATION, within(1e-7));
    }

    @Test
    void aColumnStepsBackFromTheEdgeOfTheDomain() {
        Slope here = new Slope(gradient(POINT));
        FiniteDifferences.Column<Slope> column =
                FiniteDifferences.column(x -> x[2] > POINT[2] ? null : new Slope(gradient(x)), POINT, here, 2, 1e-5);
        assertThat(column.step()).isNegative();
        assertThat(column.information()).containsExactly(new double[] {-2, 1, 3}, within(1e-4));
        assertThatThrownBy(() -> FiniteDifferences.column(x -> null, POINT, here, 0, 1e-5))
                .isInstanceOf(NotPositiveDefiniteException.class);
    }
}
