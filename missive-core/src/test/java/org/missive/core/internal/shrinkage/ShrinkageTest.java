package org.missive.core.internal.shrinkage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;

class ShrinkageTest {

    @Property(tries = 50, seed = "1")
    void mixturesHaveTheirClosedForms(@ForAll @DoubleRange(min = 0.05, max = 8) double u) {
        ScaleMixture.Tangent laplace = ScaleMixture.laplace().tangent(u * u);
        assertThat(laplace.logDensity()).isCloseTo(Math.log(0.5) - u, within(1e-4));
        assertThat(laplace.precision()).isCloseTo(1 / u, withinPercentage(0.01));
        ScaleMixture.Tangent pareto = ScaleMixture.doublePareto(2).tangent(u * u);
        assertThat(pareto.logDensity()).isCloseTo(Math.log(0.5) - 3 * Math.log1p(u / 2), within(1e-3));
        assertThat(pareto.precision()).isCloseTo(3 / (u * (2 + u)), withinPercentage(0.1));
    }

    @Property(tries = 20, seed = "1")
    void laplaceZeroMomentsMatchQuadrature(@ForAll @DoubleRange(min = -12, max = 12) double shift) {
        double mass = 0.7;
        double first = 0;
        double second = 0;
        for (int k = -20_000; k <= 20_000; k++) {
            double u = k * 1e-3;
            double weight = 1e-3 * 0.3 * 0.25 * Math.exp(shift * u - 2 * u * u - Math.abs(u) / 2);
            mass += weight;
            first += weight * u;
            second += weight * u * u;
        }
        DoubleFunction<TiltedMixture> at =
                step -> new TiltedMixture(ScaleMixture.laplace(), 4 * Math.exp(step), 0.3, 4, shift);
        TiltedMixture tilted = at.apply(0);
        assertThat(tilted.logMass()).isCloseTo(Math.log(mass), within(1e-4));
        assertThat(tilted.mean()).isCloseTo(first / mass, within(1e-4));
        assertThat(tilted.variance()).isCloseTo(second / mass - Math.pow(first / mass, 2), within(1e-4));
        assertThat(tilted.inclusion()).isCloseTo(1 - 0.7 / mass, within(1e-4));
        assertThat(tilted.scaleSlope())
                .isCloseTo((at.apply(1e-4).logMass() - at.apply(-1e-4).logMass()) / 2e-4, within(1e-6));
        assertThat(tilted.scaleBend())
                .isCloseTo((at.apply(-1e-4).scaleSlope() - at.apply(1e-4).scaleSlope()) / 2e-4, within(1e-6));
    }

    @Test
    void onOrthogonalColumnsPenaltiesAreTheirThresholdRules() {
        double[] precision = Matrices.diagonal(Vectors.filled(4, 4));
        double[] shift = {1, -3, 5, 8};
        assertThat(new ThresholdPath(precision, shift, Threshold.soft()).at(1).values())
                .containsExactly(new double[] {0, -0.25, 0.75, 1.5}, within(1e-9));
        assertThat(new ThresholdPath(precision, shift, Threshold.scad(3)).at(1).values())
                .containsExactly(new double[] {0, -0.25, 1, 2}, within(1e-9));
        assertThat(new ThresholdPath(precision, shift, Threshold.mcp(3)).at(1).values())
                .containsExactly(new double[] {0, -0.375, 1.125, 2}, within(1e-9));
    }
}
