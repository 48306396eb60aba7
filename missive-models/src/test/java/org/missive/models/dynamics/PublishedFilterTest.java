package org.missive.models.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;

/** The study of Şenöz (2022), Table 4.4: states that start at 0, priors N(0, 5), and 15 iterations. */
class PublishedFilterTest {
    private static final int SERIES = 300;
    private static final int STEPS = 50;

    /** The table has 0.36 for the level and 0.89 above it, as squared error plus variance. */
    @ParameterizedTest
    @EnumSource(
            value = VolatilityRule.class,
            names = {"VARIATIONAL", "QUADRATURE"})
    void errorsAreThePublishedOnes(VolatilityRule rule) {
        Tracker tracker = Simulated.publishedModel(Math.sqrt(5)).withRule(rule).withIterations(15);
        double[] errors = new double[2];
        new SplittableRandom(1).longs(SERIES).forEach(seed -> {
            Simulated series = Simulated.published(STEPS, seed);
            List<Step> steps = tracker.filter(series.values()).steps();
            for (int t = 0; t < STEPS; t++) {
                errors[0] += error(steps.get(t).level(), series.level()[t]) / SERIES / STEPS;
                errors[1] += error(steps.get(t).layer(2), series.upper()[t]) / SERIES / STEPS;
            }
        });
        assertThat(errors[0]).isCloseTo(0.36, within(0.03));
        assertThat(errors[1]).isCloseTo(0.89, within(0.08));
    }

    /** The thesis's updates, written out, with a fine rule on the incoming Gaussian. */
    @Property(tries = 10, seed = "1")
    void theQuadratureFilterIsThePublishedAlgorithm(@ForAll long seed) {
        double[] values = Simulated.published(100, seed).values();
        List<Step> steps = Simulated.publishedModel(1)
                .withRule(VolatilityRule.QUADRATURE)
                .withIterations(40)
                .filter(values)
                .steps();
        GaussHermite rule = GaussHermite.of(40);
        double[] belief = {0, 5, 0, 1};
        for (int t = 0; t < values.length; t++) {
            double[] before = belief.clone();
            for (int iteration = 0; iteration < 40; iteration++) {
                double step = Math.exp(belief[2] - belief[3] / 2);
                double gain = (before[1] + step) / (before[1] + step + 0.2);
                belief[0] = before[0] + gain * (values[t] - before[0]);
                belief[1] = 0.2 * gain;
                double share = step / (before[1] + step);
                double square = share * share * (Math.pow(belief[0] - before[0], 2) + belief[1]) + share * before[1];
                double[] moments = new double[3];
                for (int k = 0; k < rule.nodes().length; k++) {
                    double z = before[2] + Math.sqrt(before[3] + 0.05) * rule.nodes()[k];
                    Vectors.addScaled(
                            moments,
                            rule.weights()[k] * Math.exp(-0.5 * (z + square * Math.exp(-z))),
                            new double[] {1, z, z * z});
                }
                belief[2] = moments[1] / moments[0];
                belief[3] = moments[2] / moments[0] - belief[2] * belief[2];
            }
            Marginal level = steps.get(t).level();
            Marginal upper = steps.get(t).layer(2);
            assertThat(new double[] {level.mean(), level.sd() * level.sd(), upper.mean(), upper.sd() * upper.sd()})
                    .containsExactly(belief, within(1e-3));
        }
    }

    private static double error(Marginal belief, double truth) {
        return Math.pow(belief.mean() - truth, 2) + belief.sd() * belief.sd();
    }
}
