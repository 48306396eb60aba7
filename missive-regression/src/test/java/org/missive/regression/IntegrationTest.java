package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.data.Table;
import org.missive.regression.internal.variable.Moments;

/** The default method against exact posteriors. */
class IntegrationTest {
    private static final FitOptions DIFFUSE = FitOptions.defaults().withPriors(Priors.DIFFUSE);

    /** With flat priors on the mean and on σ, S/σ² is χ² and the mean is Student's t, on n − 2 degrees of freedom. */
    @Test
    void aSmallNormalSampleHasItsExactPosteriorAndEvidence() {
        double[] y = {4.1, 5.3, 2.2, 6.8, 5.0, 3.9, 4.4, 7.1};
        Moments moments = Moments.of(y);
        double squares = 7 * moments.sd() * moments.sd();
        Fit fit = Missive.fit(Table.builder().add("y", y).build(), "y ~ 1", DIFFUSE);
        for (double p : new double[] {0.025, 0.3, 0.5, 0.975}) {
            double sigma = Math.sqrt(squares / ChiSquaredDistribution.of(6).inverseSurvivalProbability(p));
            double mean = moments.mean()
                    + Math.sqrt(squares / 48) * TDistribution.of(6).inverseCumulativeProbability(p);
            assertThat(fit.parameter("sigma").quantile(p)).isCloseTo(sigma, withinPercentage(1.5));
            assertThat(fit.parameter("(Intercept)").quantile(p)).isCloseTo(mean, within(0.025));
        }
        double priors = Math.log(2 / Math.PI) - 0.5 * Normal.LOG_TWO_PI - 2 * Math.log(1e5 * moments.sd());
        double likelihood = -3.5 * Normal.LOG_TWO_PI
                - 0.5 * Math.log(8)
                + LogGamma.value(3)
                - 3 * Math.log(squares / 2)
                - Math.log(2);
        assertThat(fit.logEvidence()).isCloseTo(priors + likelihood, within(0.01));
        assertThat(Arrays.stream(fit.draws(DrawOptions.defaults()).column("sigma"))
                        .distinct())
                .hasSize(4000);
    }

    /** Groups of three binary rows, with the intercept and the standard deviation on a grid and effects by quadrature. */
    @Test
    void binaryRowsInSmallGroupsMatchDirectIntegration() {
        int[] groupsWithSuccesses = {70, 18, 14, 38};
        List<Integer> successes = new ArrayList<>();
        IntStream.range(0, 4).forEach(k -> successes.addAll(Collections.nCopies(groupsWithSuccesses[k], k)));
        Table data = Table.builder()
                .add("g", IntStream.range(0, 420).map(i -> i / 3).toArray())
                .add(
                        "y",
                        IntStream.range(0, 420)
                                .map(i -> i % 3 < successes.get(i / 3) ? 1 : 0)
                                .toArray())
                .build();
        double[] sums = new double[5];
        for (double level = -5; level < 2; level += 0.1) {
            for (double sd = 1.5; sd < 11; sd += 0.1) {
                double weight = Math.exp(logLikelihood(level, sd, groupsWithSuccesses) + 200);
                Vectors.addScaled(sums, weight, new double[] {1, level, level * level, sd, sd * sd});
            }
        }
        FitOptions options = FitOptions.of(Family.BINOMIAL).withPriors(Priors.DIFFUSE);
        Fit fit = Missive.fit(data, "y ~ (1 | g)", options);
        assertThat(fit.method()).contains("groups by quadrature");
        List<Marginal> found = List.copyOf(fit.parameters().values());
        for (int k = 0; k < 2; k++) {
            double mean = sums[2 * k + 1] / sums[0];
            double sd = Math.sqrt(sums[2 * k + 2] / sums[0] - mean * mean);
            assertThat(found.get(k).mean()).isCloseTo(mean, within(0.06 * sd));
            assertThat(found.get(k).sd()).isCloseTo(sd, withinPercentage(5));
        }

        assertThat(Comparison.of(Map.of("fit", fit)).entries().get(0).leaveOneOut())
                .isCloseTo(leaveOneOut(sums[1] / sums[0], sums[3] / sums[0], groupsWithSuccesses), within(2.5));
        assertThat(Check.of(fit, data).trusted()).isTrue();
        Check meanField = Check.of(Missive.fit(data, "y ~ (1 | g)", options.withMethod(Method.VMP)), data);
        assertThat(meanField.summary()).contains("MCMC", "Do not trust", "sd((Intercept)|g)", "too narrow");
        assertThat(meanField.findings().get(1).exact().mean()).isCloseTo(sums[3] / sums[0], within(0.12));
    }

    /** At known parameters a row's score is its group's chance over that of the other two rows. */
    private static double leaveOneOut(double level, double sd, int[] groupsWithSuccesses) {
        double[] chances = chances(level, sd);
        double sum = 0;
        for (int k = 0; k < 3; k++) {
            double pair = chances[k] + chances[k + 1];
            sum += (3 - k) * groupsWithSuccesses[k] * Math.log(chances[k] / pair)
                    + (k + 1) * groupsWithSuccesses[k + 1] * Math.log(chances[k + 1] / pair);
        }
        return sum;
    }

    private static double logLikelihood(double level, double sd, int[] groupsWithSuccesses) {
        double[] chances = chances(level, sd);
        return IntStream.range(0, 4)
                .mapToDouble(k -> groupsWithSuccesses[k] * Math.log(chances[k]))
                .sum();
    }

    private static double[] chances(double level, double sd) {
        double[] chances = new double[4];
        for (double z = -6; z < 6; z += 0.05) {
            double p = Logistic.cdf(level + sd * z);
            double q = 1 - p;
            Vectors.addScaled(
                    chances, 0.05 * Normal.density(z), new double[] {q * q * q, p * q * q, p * p * q, p * p * p});
        }
        return chances;
    }

    @Test
    void aGaussianFitIsCheckedByImportanceSampling() {
        Table data = Table.read(Examples.SLEEP);
        Check check = Check.of(Missive.fit(data, "Reaction ~ s(Days, k=6) + (Days | Subject)"), data);
        assertThat(check.summary()).contains("importance sampling", "agrees with the exact posterior");
        assertThat(check.findings())
                .hasSize(6)
                .allSatisfy(found -> assertThat(found.coverage()).isCloseTo(0.95, within(0.02)));
        assertThatThrownBy(() -> Check.of(
                        Missive.fit(Examples.CARS, "Price ~ 1"),
                        Table.builder().add("Price", 1, 2).build()))
                .hasMessageContaining("the data that it was fitted to");
    }
}
