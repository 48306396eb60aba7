package org.missive.models.internal.volatility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Normal;
import org.missive.models.dynamics.VolatilityRule;

/** Single factors, against values found by adaptive quadrature and root finding outside this code. */
class RulesTest {
    private static VarianceMessage message(double couplingVariance) {
        VarianceMessage message = new VarianceMessage().restart(0, 1);
        message.add(1, 0.1, 1, couplingVariance);
        return message;
    }

    @ParameterizedTest
    @CsvSource({
        "LAPLACE, 0, 0, 1e12, -2.302585, 2, 1e-6",
        "LAPLACE, 1, 0, 1e12, -1.043490, 0.789625, 1e-4",
        "LAPLACE, 1, 3, 5, 0.571268, 4.177864, 1e-4",
        "QUADRATURE, 1, 3, 5, 0.823616, 1.755081, 2e-3"
    })
    void aMessageTimesAPrior(
            VolatilityRule rule,
            double uncertainty,
            double priorMean,
            double priorVariance,
            double mean,
            double variance,
            double tolerance) {
        VarianceMessage message = message(uncertainty);
        message.match(rule, priorMean, priorVariance);
        assertThat(message.mean).isCloseTo(mean, within(tolerance));
        assertThat(message.variance).isCloseTo(variance, within(tolerance * variance));
    }

    @ParameterizedTest
    @CsvSource({"21, 0.832768, 1.882100", "11, 0.773303, 2.209270"})
    void rulesCentredOnThePriorGiveTheirKnownErrors(int order, double mean, double variance) {
        GaussHermite rule = GaussHermite.of(order);
        double[] logs = message(1).logDensitiesAbout(3, Math.sqrt(5), rule.nodes());
        double[] moments = new double[3];
        for (int k = 0; k < order; k++) {
            double z = 3 + Math.sqrt(5) * rule.nodes()[k];
            Vectors.addScaled(moments, rule.weights()[k] * Math.exp(logs[k]), new double[] {1, z, z * z});
        }
        assertThat(moments[1] / moments[0]).isCloseTo(mean, within(1e-6));
        assertThat(moments[2] / moments[0] - mean * mean).isCloseTo(variance, within(1e-5));
    }

    @Test
    void probit() {
        ProbitMatch match = ProbitMatch.of(1, 0.5, 2);
        assertThat(new double[] {Math.exp(match.logNormalizer()), match.mean(), match.variance()})
                .containsExactly(new double[] {0.613585, 1.220127, 1.241375}, within(1e-6));
        assertThat(ProbitMatch.of(0, 60, 1).mean()).isCloseTo(30, within(0.1));
        double total = GaussHermite.of(40).average(x -> 0.2 + 0.6 * Normal.cdf(x), 0.5, 1);
        assertThat(ProbitMatch.of(0.8, 0.5, 1).mean())
                .isCloseTo(
                        GaussHermite.of(40).average(x -> x * (0.2 + 0.6 * Normal.cdf(x)), 0.5, 1) / total,
                        within(1e-8));
    }

    @Property(tries = 300, seed = "1")
    void theVariationalBeliefIsStationary(
            @ForAll @DoubleRange(min = -30, max = 30) double logSquare,
            @ForAll @DoubleRange(min = -6, max = 4) double logPriorVariance) {
        VarianceMessage message = new VarianceMessage().restart(0, 1);
        message.add(1, Math.exp(logSquare), 1, 0);
        double prior = Math.exp(logPriorVariance);
        message.match(VolatilityRule.VARIATIONAL, 0, prior);
        double pull = 0.5 * Math.exp(logSquare - message.mean + message.variance / 2);
        assertThat(message.mean).isCloseTo(prior * (pull - 0.5), within(1e-3 * (1 + prior * pull)));
        assertThat(1 / message.variance).isCloseTo(1 / prior + pull, withinPercentage(0.2));
    }
}
