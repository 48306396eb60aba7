package org.missive.report.internal.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.data.Table;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.regression.PredictOptions;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.report.Report;

class RegressionPageTest {
    private static final int ROWS = 3000;

    /** Rows whose predictor is sin(6x) plus a group's effect, with a response from each family. */
    private static Frame simulate(int rows) {
        Random random = new Random(7);
        Map<String, double[]> columns = new LinkedHashMap<>();
        List.of("x", "g", "w", "gaussian", "weighted", "binomial", "poisson", "gamma")
                .forEach(name -> columns.put(name, new double[rows]));
        for (int i = 0; i < rows; i++) {
            double x = random.nextDouble();
            double predictor = Math.sin(6 * x) + 0.1 * (i % 8);
            double weight = 1 + 8 * (i % 3);
            int count = 0;
            for (double time = random.nextExponential(); time < Math.exp(predictor); time += random.nextExponential()) {
                count++;
            }
            double[] values = {
                x,
                i % 8,
                weight,
                50 + 10 * predictor + 4 * random.nextGaussian(),
                predictor + random.nextGaussian() / Math.sqrt(weight),
                random.nextDouble() * (1 + Math.exp(-predictor)) < 1 ? 1 : 0,
                count,
                Math.exp(predictor) * (random.nextExponential() + random.nextExponential()) / 2
            };
            int at = 0;
            for (double[] column : columns.values()) {
                column[i] = values[at++];
            }
        }
        Map<String, Column> table = new LinkedHashMap<>();
        columns.forEach((name, values) -> table.put(name, new Column.Numbers(values)));
        return new Frame("simulated", table, rows, row -> "");
    }

    @ParameterizedTest
    @CsvSource({
        "gaussian, GAUSSIAN, 10",
        "weighted, GAUSSIAN, 1",
        "binomial, BINOMIAL, 1",
        "poisson, POISSON, 1",
        "gamma, GAMMA, 1"
    })
    void underTheTrueModelResidualsAreUniformAndPartialResidualsFollowTheTrueCurve(
            String response, Family family, double height) {
        Frame rows = simulate(ROWS);
        FitOptions options =
                response.equals("weighted") ? FitOptions.of(family).withWeights("w") : FitOptions.of(family);
        Fit fit = Missive.fit(rows, response + " ~ s(x) + (1 | g)", options);
        Residuals residuals = residuals(fit, rows);
        double[] below =
                Arrays.stream(residuals.column(Residuals.Case::below)).sorted().toArray();
        for (int i = 0; i < ROWS; i++) {
            // Kolmogorov's 1% bound.
            assertThat(below[i]).isCloseTo((i + 0.5) / ROWS, within(1.63 / Math.sqrt(ROWS)));
        }
        FittedSmooth smooth = (FittedSmooth) fit.smooth("s(x)");
        Bins bins = Bins.of(
                CurvePlot.partialResiduals(FittedModel.of(fit).view(), smooth, TermRows.of(smooth.curve(), residuals))
                        .stream());
        double chiSquare = 0;
        for (int b = 0; b < bins.x().length; b++) {
            double truth = height * (Math.sin(6 * bins.x()[b]) - (1 - Math.cos(6)) / 6);
            chiSquare += Math.pow((bins.mean()[b] - truth) / ((bins.upper()[b] - bins.lower()[b]) / 4), 2);
        }
        assertThat(bins.x()).hasSize(20);
        assertThat(chiSquare).isBetween(5.0, 50.0);
    }

    @Test
    void theShareExplainedIsThatOfLeastSquares() {
        // R: summary(lm(Reaction ~ Days, sleepstudy))$r.squared
        Frame rows = Frame.of(Table.read(Path.of("../examples/sleepstudy.csv")));
        assertThat(residuals(Missive.fit(rows, "Reaction ~ Days"), rows).explained())
                .isCloseTo(0.2865, within(2e-4));
    }

    @Test
    void aGroupsCurveIsItsPredictionLessThePopulations() {
        Fit fit = Missive.fit(
                Table.read(Path.of("../examples/sleepstudy.csv")),
                "Reaction ~ Days + s(Days, Subject, bs=\"fs\", k=5)");
        FitView fitted = FittedModel.of(fit).view();
        String subject =
                fitted.model().terms().groupings().get(0).levels().labels().get(3);
        Map<String, Object> row = Map.of("Days", 6.5, "Subject", subject);
        double departure = fit.predict(row).mean()
                - fit.predict(row, PredictOptions.defaults().forPopulation()).mean();
        assertThat(GroupPlots.curve(fitted, fitted.nodes().groupCurves().get(0), 3, new double[] {6.5})[0])
                .isCloseTo(departure, within(1e-6));
    }

    @Test
    void withoutRowsThePageShowsThePosteriorAndSaysWhatIsMissing() {
        Frame rows = simulate(300);
        Fit fit = Missive.fit(rows, "gaussian ~ w + s(x) + (1 | g)");
        assertThat(Report.of(fit).html())
                .contains("<h3>s(x)", "<h3>(Intercept) | g", "a saved model holds none")
                .doesNotContain("\"mark\":\"dots\"", "\"mark\":\"rug\"");
        assertThat(Report.of(fit, rows).html())
                .contains("\"mark\":\"rug\"", "Normal quantiles", "includes zero for w.", "It clearly varies")
                .isEqualTo(Report.of(fit, rows).html());
    }

    @Test
    void aMillionRowsMakeAPageUnderTwoMegabytes() {
        Frame rows = simulate(1_000_000);
        assertThat(Report.of(Missive.fit(rows, "gaussian ~ s(x) + (1 | g)"), rows)
                        .html())
                .contains("10,000 of the 1,000,000 rows")
                .hasSizeLessThan(1_500_000);
    }

    @Property(seed = "1", tries = 100)
    void binsKeepTiesTogetherAndStayWithinTheirValues(
            @ForAll @IntRange(max = 500) int count, @ForAll @IntRange(min = 1, max = 50) int distinct) {
        Bins bins = Bins.of(IntStream.range(0, count).mapToObj(i -> new Bins.Item(i % distinct, 3, 1 + i, 1)));
        assertThat(bins.x()).isSorted().doesNotHaveDuplicates().hasSizeLessThanOrEqualTo(Math.min(20, distinct));
        assertThat(Arrays.stream(bins.mean()).allMatch(mean -> Math.abs(mean - 3) < 1e-12))
                .isTrue();
    }

    @Test
    void residualsAreScaledByAModelledNoiseLevel() {
        Frame rows = simulate(900);
        Fit fit = Missive.fit(rows, List.of("weighted ~ s(x) + g", "sigma ~ log(w)"), FitOptions.of(Family.GAUSSIAN));
        double[] scores = residuals(fit, rows).column(Residuals.Case::score);
        for (int level = 0; level < 3; level++) {
            int first = level;
            assertThat(IntStream.range(0, 300)
                            .mapToDouble(k -> Math.pow(scores[first + 3 * k], 2))
                            .average()
                            .orElseThrow())
                    .isCloseTo(1, within(0.25));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "gaussian ~ x + (1 | g); gamma ~ s(x) + (1 | g); residuals of gamma",
                "gaussian ~ x + ar(p=1); ; residuals of gaussian",
                "gaussian ~ mi(x); ; residuals of gaussian"
            })
    void jointModelsHaveReports(String first, String second, String expected) {
        Frame rows = simulate(80);
        Fit fit = Missive.fit(
                rows, second == null ? List.of(first) : List.of(first, second), FitOptions.of(Family.GAUSSIAN));
        assertThat(Report.of(fit, rows).html()).contains(expected);
    }

    @Test
    void estimatesAreNotShownAsAPosterior() {
        Frame rows = simulate(200);
        Fit fit = Missive.fit(
                rows,
                "gaussian ~ te(x, poisson) + (1 | g)",
                FitOptions.defaults().withMethod(Method.REML));
        assertThat(RegressionPage.of(fit, rows).content())
                .contains(">estimate<", "te(x,poisson) has", "where a plane has 2")
                .doesNotContain("\"density\"", "missive check");
    }

    private static Residuals residuals(Fit fit, Frame rows) {
        return Residuals.of(fit, FittedModel.of(fit).view().model().responses().get(0), rows);
    }
}
