package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.regression.internal.variable.Moments;

class NoiseLevelTest {
    @Test
    void aLevelForEachGroupIsThatGroupsOwn() {
        Randomness random = new Randomness(1);
        double[] y = Joint.each(400, row -> (row < 200 ? 1000 : 30) * random.normal());
        Table data = Table.builder()
                .add("y", y)
                .add("g", Joint.each(400, row -> row / 200))
                .build();

        Fit fit = Missive.fit(data, "y ~ 0 + factor(g); sigma ~ 0 + factor(g)");

        for (int g = 0; g < 2; g++) {
            Moments own = Moments.of(Arrays.copyOfRange(y, 200 * g, 200 * g + 200));
            Joint.assertNear(fit.parameter("factor(g)" + g), own.mean(), own.sd() / Math.sqrt(200), 0.02);
            Joint.assertNear(
                    fit.parameter("sigma_factor(g)" + g), Math.log(own.sd()) + 0.5 / 199, Math.sqrt(0.5 / 199), 0.03);
            Prediction next =
                    fit.predict(Map.of("g", g), PredictOptions.defaults().forObservation());
            assertThat(next.upper()).isCloseTo(own.mean() + 1.972 * own.sd() * Math.sqrt(1.005), withinPercentage(0.3));
        }
    }

    @Test
    void curvesAndGroupEffectsCombineInBothPredictors(@TempDir Path folder) {
        Randomness random = new Randomness(2);
        double[] x = Joint.each(900, row -> random.uniform());
        double[] u = random.normals(30);
        double[] y = Joint.each(
                900,
                row -> Math.sin(6 * x[row])
                        + u[row % 30]
                        + Math.exp(Math.cos(6 * x[row]) - 1 + 0.4 * u[row % 30]) * random.normal());
        Table data = Table.builder()
                .add("x", x)
                .add("y", y)
                .add("g", Joint.each(900, row -> row % 30))
                .build();

        Fit fit = Missive.fit(data, "y ~ s(x) + (1 | p | g); sigma ~ s(x) + (1 | p | g)");

        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.parameter("cor((Intercept),sigma_(Intercept)|g)").mean()).isGreaterThan(0.8);
        for (double at : new double[] {0.1, 0.5, 0.9}) {
            Prediction level = fit.predict(
                    Map.of("x", at, "g", 3),
                    PredictOptions.defaults().forResponse("sigma").withLevel(0.999));
            assertThat(Math.exp(Math.cos(6 * at) - 1 + 0.4 * u[3])).isBetween(level.lower(), level.upper());
        }
        assertThat(fit.smooths()).extracting(Smooth::name).containsExactly("s(x)", "sigma_s(x)");
        Joint.assertSurvivesSaving(fit, data, folder);
        Joint.assertRefused(data, "g ~ x; sigma ~ x", FitOptions.of(Family.POISSON), "that family has no sigma");
        Joint.assertRefused(data, "y ~ x; sigma ~ x + ar()", FitOptions.defaults(), "move ar()");
        Joint.assertRefused(data, "y ~ x; sigma ~ x; sigma ~ 1", FitOptions.defaults(), "straight after");
    }

    /** The figures are nlme's, from gls() with varExp(). */
    @Test
    void theLikelihoodAgreesWithNlme() {
        Fit fit = Missive.fit(
                Examples.SLEEP,
                "Reaction ~ Days; sigma ~ Days",
                FitOptions.defaults().withMethod(Method.ML));
        assertThat(fit.logEvidence()).isCloseTo(-938.7164, within(1e-3));
        assertThat(fit.parameter("sigma_Days").mean()).isCloseTo(0.09044488, within(1e-4));
    }

    @Test
    void waveletsWithChosenLevelsFindAJumpInTheNoise() {
        Randomness random = new Randomness(3);
        double[] x = Joint.each(200, row -> (row + 0.5) / 200);
        Table data = Table.builder()
                .add("x", x)
                .add("y", Joint.each(200, row -> (row < 100 ? 1 : 4) * random.normal()))
                .build();
        Fit fit = Missive.fit(
                data,
                "y ~ 1; sigma ~ w(x, levels=\"auto\")",
                FitOptions.defaults().withMethod(Method.VMP));
        PredictOptions level = PredictOptions.defaults().forResponse("sigma");
        assertThat(fit.formula()).doesNotContain("auto");
        assertThat(fit.predict(Map.of("x", 0.25), level).mean()).isCloseTo(1, within(0.4));
        assertThat(fit.predict(Map.of("x", 0.75), level).mean()).isCloseTo(4, within(1.2));
    }

    /** The figures are nlme's, from gls() with varExp() and corARMA(). */
    @ParameterizedTest
    @CsvSource({"1, -862.57717, 0.087599165, 0.78335919", "2, -860.73086, 0.08376953, 0.15775933"})
    void autoregressiveErrorsAgreeWithNlme(int order, double likelihood, double slope, double lastCoefficient) {
        Fit fit = Missive.fit(
                Examples.SLEEP,
                "Reaction ~ Days + ar(Days, Subject, p=" + order + "); sigma ~ Days",
                FitOptions.defaults().withMethod(Method.ML));
        assertThat(fit.logEvidence()).isCloseTo(likelihood, within(1e-3));
        assertThat(fit.parameter("sigma_Days").mean()).isCloseTo(slope, within(2e-4));
        assertThat(fit.parameter("ar[" + order + "]").mean()).isCloseTo(lastCoefficient, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.5, 0.95})
    void aConstantLevelWithAutoregressiveErrorsIsTheModelWithoutAFormula(double correlation, @TempDir Path folder) {
        double[] y = new Randomness(4).normals(400);
        IntStream.range(1, y.length).forEach(t -> y[t] += correlation * y[t - 1]);
        Table data =
                Table.builder().add("y", y).add("x", Joint.each(400, Math::sin)).build();
        Fit plain = Missive.fit(data, "y ~ x + ar()");
        Fit modelled = Missive.fit(data, "y ~ x + ar(); sigma ~ 1");
        assertThat(modelled.outcome().converged()).isTrue();
        for (String name : List.of("x", "ar[1]")) {
            Joint.assertNear(
                    modelled.parameter(name),
                    plain.parameter(name).mean(),
                    plain.parameter(name).sd(),
                    0.15);
        }
        Joint.assertSurvivesSaving(modelled, data, folder);
    }

    /** With one level each row's predictive density is a Student t; the figure is their sum, from R's lm.influence(). */
    @Test
    void leaveOneOutScoresAreExactAndFavourAChangingLevel() {
        assertThat(leaveOneOut("sigma ~ 1")).isCloseTo(-953.31, within(0.1));
        assertThat(leaveOneOut("sigma ~ Days")).isGreaterThan(-945);
    }

    private static double leaveOneOut(String noise) {
        Fit fit = Missive.fit(Examples.SLEEP, "Reaction ~ Days; " + noise);
        return Comparison.of(Map.of("fit", fit)).entries().get(0).leaveOneOut();
    }
}
