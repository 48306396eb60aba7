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
import org.junit.jupiter.params.provider.EnumSource;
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

    @Test
    void whatCannotWorkIsRefused() {
        Table data = simulate(3, 20, 0.5, 0);
        FitOptions plain = FitOptions.defaults();
        Joint.assertRefused(data, "y ~ x + ar(t)", plain, "twice in one series");
        Joint.assertRefused(data, "y ~ x + ar(t, g, p=3)", plain, "from 1 to 2");
        Joint.assertRefused(data, "y ~ x:ar(t, g)", plain, "a term by itself");
        Joint.assertRefused(data, "t ~ x + ar()", FitOptions.of(Family.POISSON), "no normal errors");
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
