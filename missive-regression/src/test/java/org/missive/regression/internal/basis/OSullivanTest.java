package org.missive.regression.internal.basis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.variable.Moments;

class OSullivanTest {
    private static final CubicSplines SPLINES = new CubicSplines(new double[] {0, 1, 2.5, 3, 7});

    /** Values from R 4.2.2's splineDesign(). */
    @Test
    void splinesMatchR() {
        assertThat(SPLINES.at(0.4, 0).values())
                .containsExactly(new double[] {0.216, 0.62784, 0.147626667, 0.008533333}, within(1e-9));
        assertThat(SPLINES.at(2.7, 0).indices()).containsExactly(2, 3, 4, 5);
        assertThat(SPLINES.at(2.7, 2).values())
                .containsExactly(new double[] {0.6, -0.811111111, 0.092592593, 0.118518519}, within(1e-9));
    }

    @Property(tries = 20, seed = "1")
    void theSquaredCoefficientsAreTheRoughnessAndTheCurveIsCentred(@ForAll long seed) {
        Random random = new Random(seed);
        double[] x = random.doubles(50, 0, 7).toArray();
        double[] weights = random.doubles(5, -1, 1).toArray();
        double[] curve = new double[SPLINES.size()];
        List<double[]> curves = OSullivan.of(SPLINES, x).curves();
        IntStream.range(0, 5).forEach(j -> Vectors.addScaled(curve, weights[j], curves.get(j)));
        double roughness = 0;
        for (double t = 0.0005; t < 7; t += 0.001) {
            roughness += 0.001 * Math.pow(SPLINES.at(t, 2).dot(curve), 2);
        }
        assertThat(roughness * Math.pow(Moments.of(x).sd(), 3))
                .isCloseTo(Vectors.dot(weights, weights), withinPercentage(0.01));
        assertThat(Arrays.stream(x).map(t -> SPLINES.at(t, 0).dot(curve)).sum()).isCloseTo(0, within(1e-10));
        assertThat(SPLINES.at(9, 0).dot(curve))
                .isCloseTo(
                        SPLINES.at(7, 0).dot(curve)
                                + 2 * SPLINES.at(7 - 1e-9, 1).dot(curve),
                        within(1e-7));
    }
}
