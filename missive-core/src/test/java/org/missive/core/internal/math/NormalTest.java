package org.missive.core.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.missive.core.Marginal;

class NormalTest {
    /** Values from R 4.2.2's pnorm and dnorm. */
    @Test
    void staysAccurateFarIntoTheTails() {
        assertThat(Normal.logCdf(-40)).isCloseTo(-804.608442, within(1e-6));
        assertThat(Normal.logCdf(-5)).isCloseTo(-15.0649984, within(1e-7));
        assertThat(Normal.logCdf(6)).isCloseTo(-9.86587646e-10, within(1e-18));
        assertThat(Normal.densityOverCdf(-40)).isCloseTo(40.0249688, within(1e-7));
    }

    @Property(tries = 20, seed = "1")
    void quadratureIsExactForPolynomials(@ForAll @IntRange(min = 4, max = 64) int order) {
        assertThat(GaussHermite.of(order).average(x -> Math.pow(x, 6), 0, 2)).isCloseTo(15 * 64, within(1e-9));
    }

    @Property(tries = 100, seed = "1")
    void aMixturesQuantileInvertsItsDistributionFunction(
            @ForAll @DoubleRange(min = 0.01, max = 0.99) double probability,
            @ForAll @DoubleRange(max = 30) double gap) {
        double x = new NormalMixture(new double[] {0.3, 0.7}, new double[] {0, gap}, new double[] {0.2, 3})
                .quantile(probability);
        assertThat(0.3 * Normal.cdf(x / 0.2) + 0.7 * Normal.cdf((x - gap) / 3)).isCloseTo(probability, within(1e-5));
    }

    @Test
    void anExponentiatedNormalHasTheLognormalMoments() {
        Marginal marginal = NormalMixture.of(1, 0.5).through(Math::exp);
        assertThat(marginal.mean()).isCloseTo(Math.exp(1.125), within(1e-7));
        assertThat(marginal.sd()).isCloseTo(Math.exp(1.125) * Math.sqrt(Math.expm1(0.25)), within(1e-6));
    }
}
