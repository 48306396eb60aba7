package org.missive.core.internal.shrinkage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Comparator;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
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
        assertThat(tilted.scaleCurvature())
                .isCloseTo((at.apply(-1e-4).scaleSlope() - at.apply(1e-4).scaleSlope()) / 2e-4, within(1e-6));
    }

    @Test
    void onOrthogonalColumnsPenaltiesAreTheirThresholdRules() {
        Function<Threshold, double[]> estimate = threshold -> new PenalizedSquares(
                        Matrices.diagonal(Vectors.filled(4, 4)), new double[] {1, -3, 5, 8}, threshold)
                .descend(2, new double[4]);
        assertThat(estimate.apply(Threshold.soft())).containsExactly(new double[] {0, -0.25, 0.75, 1.5}, within(1e-9));
        assertThat(estimate.apply(Threshold.scad(3))).containsExactly(new double[] {0, -0.25, 1, 2}, within(1e-9));
        assertThat(estimate.apply(Threshold.mcp(3))).containsExactly(new double[] {0, -0.375, 1.125, 2}, within(1e-9));
        assertThat(estimate.apply(Threshold.hard())).containsExactly(new double[] {0, -0.75, 1.25, 2}, within(1e-9));
    }

    /** With the weight (2/3)^(3/2) on √|u|, zero is the minimum up to z = 1. */
    @Property(tries = 30, seed = "1")
    void theBridgeRuleIsTheMinimumOnAGrid(@ForAll @DoubleRange(min = 0.5, max = 4) double z) {
        double best = IntStream.range(0, 4000)
                .mapToObj(k -> k * 1e-3)
                .min(Comparator.comparingDouble(u -> 0.5 * (u - z) * (u - z) + Math.pow(2.0 / 3, 1.5) * Math.sqrt(u)))
                .orElseThrow();
        assertThat(new Threshold.Bridge(0.5).apply(-z, 1)).isCloseTo(-best, within(2e-3));
    }
}
