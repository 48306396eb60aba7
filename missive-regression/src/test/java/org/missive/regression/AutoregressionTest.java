package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.missive.core.Marginal;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;

class AutoregressionTest {
    /** The rows are shuffled, so only the time can put them in order. */
    private static Table simulate(int series, int length, double first, double second) {
        Randomness random = new Randomness(4);
        int rows = series * length;
        double[] errors = new double[rows + 100];
        for (int t = 2; t < errors.length; t++) {
            errors[t] = first * errors[t - 1] + second * errors[t - 2] + random.normal();
        }
        int[] order = IntStream.range(0, rows).map(row -> row * 7 % rows).toArray();
        double[] u = random.normals(series);
        double[] x = random.normals(rows);
        return Table.builder()
                .add("g", Joint.each(rows, row -> order[row] / length))
                .add("t", Joint.each(rows, row -> order[row] % length))
                .add("batch", Joint.each(rows, row -> order[row] % 60))
                .add("x", x)
                .add("y", Joint.each(rows, row -> 2 * x[row] + 3 * u[order[row] / length] + errors[100 + order[row]]))
                .build();
    }

    @Test
    void aLongSeriesHasTheSpreadsOfLargeSampleTheory() {
        Fit fit = Missive.fit(simulate(1, 2000, 0.6, 0), "y ~ x + ar(t)");
        double phi = fit.parameter("ar[1]").mean();
        Joint.assertHolds(fit.parameter("ar[1]"), 0.6);
        Joint.assertHolds(fit.parameter("sigma"), 1 / 0.8);
        assertThat(fit.parameter("ar[1]").sd()).isCloseTo(Math.sqrt((1 - phi * phi) / 2000), withinPercentage(5));
        assertThat(fit.parameter("x").sd()).isCloseTo(1 / Math.sqrt(2000 * (1 + phi * phi)), withinPercentage(6));
        assertThat(fit.warnings()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "VMP"})
    void secondOrderErrorsWithinGroupsCombineWithCrossedEffects(Method method, @TempDir Path folder) {
        Table data = simulate(20, 50, 0.4, 0.3);
        Fit fit = Missive.fit(
                data,
                "y ~ x + (1 | g) + (1 | batch) + ar(t, g, p=2)",
                FitOptions.defaults().withMethod(method));
        assertThat(fit.outcome().converged()).isTrue();
        Map.of("ar[1]", 0.4, "ar[2]", 0.3, "x", 2.0, "sd((Intercept)|g)", 3.0)
                .forEach((name, truth) -> Joint.assertHolds(fit.parameter(name), truth));
        Joint.assertSurvivesSaving(fit, data, folder);
    }

    /** The figures are from MASS's glmmPQL() with corAR1(), and with sigma held at 1 for the plain family. */
    @Test
    void workingCorrelationsAgreeWithPenalizedQuasiLikelihood() {
        Fit counts = Missive.fit(
                Examples.EPILEPSY,
                "y ~ log(base) + trt + (1 | subject) + ar(period, subject)",
                FitOptions.of(Family.POISSON).withMethod(Method.ML));
        Joint.assertNear(counts.parameter("trtprogabide"), -0.3287668, 0.1503619, 2e-3);
        assertThat(counts.parameter("ar[1]").mean()).isCloseTo(-0.1106609, within(3e-4));
        assertThat(counts.parameter("sd((Intercept)|subject)").mean()).isCloseTo(0.529347, within(3e-4));

        Fit shares = Missive.fit(
                Examples.CBPP,
                "cbind(incidence, size - incidence) ~ period + (1 | herd) + ar(period, herd)",
                FitOptions.of(Family.QUASIBINOMIAL).withLink(Link.PROBIT).withMethod(Method.ML));
        Joint.assertNear(shares.parameter("period"), -0.2817818, 0.07029759, 2e-3);
        assertThat(shares.parameter("ar[1]").mean()).isCloseTo(-0.1411224, within(1e-3));
        assertThat(shares.parameter("dispersion").mean()).isCloseTo(1.483674, within(2e-3));
    }

    /** A chain that keeps its last value with probability ρ, and otherwise draws afresh, has the autocorrelations ρᵏ. */
    @ParameterizedTest
    @CsvSource({"BINOMIAL, CLOGLOG", "POISSON, LOG", "QUASIPOISSON, LOG"})
    void aWorkingCorrelationWidensTheMeanAsTheoryHasIt(Family family, Link link, @TempDir Path folder) {
        Randomness random = new Randomness(2);
        double[] y = new double[3000];
        for (int t = 0; t < y.length; t++) {
            y[t] = t > 0 && random.uniform() < 0.6 ? y[t - 1] : random.uniform() < 0.1 ? 1 : 0;
        }
        Table data = Table.builder().add("y", y).build();
        FitOptions options = FitOptions.of(family).withLink(link);
        Fit fit = Missive.fit(data, "y ~ ar()", options);
        Marginal alone = Missive.fit(
                        data, "y ~ 1", FitOptions.of(Family.BINOMIAL).withLink(Link.CLOGLOG))
                .parameter("(Intercept)");
        assertThat(fit.warnings()).isEmpty();
        assertThat(fit.parameter("ar[1]").mean()).isCloseTo(0.6, within(0.06));
        assertThat(fit.parameter("ar[1]").sd()).isBetween(0.5 * 0.8 / Math.sqrt(3000), 1.1 * 0.8 / Math.sqrt(3000));
        assertThat(fit.parameter("(Intercept)").sd() / alone.sd())
                .isCloseTo(Math.sqrt(1.6 / 0.4), withinPercentage(12));
        Joint.assertSurvivesSaving(fit, data, folder);
    }

    @Test
    void whatCannotWorkIsRefused() {
        Table data = simulate(3, 20, 0.5, 0);
        FitOptions plain = FitOptions.defaults();
        Joint.assertRefused(data, "y ~ x + ar(t)", plain, "twice in one series");
        Joint.assertRefused(data, "y ~ x + ar(t, g, p=3)", plain, "from 1 to 2");
        Joint.assertRefused(data, "y ~ x:ar(t, g)", plain, "a term by itself");
        Joint.assertRefused(data, "t ~ x + ar()", FitOptions.of(Family.NEGBINOMIAL), "does not take ar()");
        Joint.assertRefused(
                data, "t ~ x + ar()", FitOptions.of(Family.POISSON).withMethod(Method.VMP), "working correlation");
        assertThat(Missive.fit(data, "y ~ 0 + ar(I(t^2), g) + x").warnings())
                .anyMatch(warning -> warning.contains("counts rows, not time"));
        assertThat(Missive.fit(data, "y ~ ar() + x - 1").parameters()).containsOnlyKeys("x", "sigma", "ar[1]");
    }

    /** The figures are nlme's, from lme() with corARMA(p = 1) and from gls() with corARMA(p = 2). */
    @Test
    void likelihoodsAgreeWithNlme() {
        Fit mixed = Missive.fit(
                Examples.SLEEP,
                "Reaction ~ Days + (1 | Subject) + ar(Days, Subject)",
                FitOptions.defaults().withMethod(Method.REML));
        assertThat(mixed.logEvidence()).isCloseTo(-868.0955, within(1e-3));
        Joint.assertNear(mixed.parameter("Days"), 10.46687, 1.34408, 2e-3);
        assertThat(mixed.parameter("ar[1]").mean()).isCloseTo(0.6531333, within(1e-3));
        Fit second = Missive.fit(
                Examples.SLEEP,
                "Reaction ~ Days + ar(Days, Subject, p=2)",
                FitOptions.defaults().withMethod(Method.ML));
        assertThat(second.logEvidence()).isCloseTo(-871.7025, within(1e-3));
        assertThat(second.parameter("ar[2]").mean()).isCloseTo(0.1756659, within(1e-3));
    }
}
