package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.regression.internal.variable.Moments;

/** Curves of three sines with noise, of which the first alone bears on the response: γ(t) = 2 sin(πt). */
class CurvePredictorsTest {
    private static final int POINTS = 12;
    private static final String CURVE = "lf(c0:c11, k=8, npc=3";

    private record Sample(Table table, double[] predictors) {}

    private static double shape(int k, int point) {
        return Math.sin((k + 1) * Math.PI * point / (POINTS - 1));
    }

    /** Every other row lacks the given share of its values. */
    private static Sample simulate(int rows, double gaps, ToDoubleBiFunction<Double, Randomness> respond) {
        Randomness random = new Randomness(5);
        double[][] columns = new double[POINTS][rows];
        double[] predictors = new double[rows];
        for (int row = 0; row < rows; row++) {
            double[] scores = random.normals(3);
            for (int point = 0; point < POINTS; point++) {
                double value = scores[0] * shape(0, point) + scores[1] * shape(1, point) + scores[2] * shape(2, point);
                predictors[row] += 2 * value * shape(0, point) / POINTS;
                columns[point][row] = row % 2 == 1 && random.uniform() < gaps ? Double.NaN : value + random.normal();
            }
        }
        Table.Builder table = Table.builder();
        IntStream.range(0, POINTS).forEach(point -> table.add("c" + point, columns[point]));
        return new Sample(
                table.add("y", Joint.each(rows, row -> respond.applyAsDouble(predictors[row], random)))
                        .build(),
                predictors);
    }

    private static Sample gaussian(int rows, double gaps) {
        return simulate(rows, gaps, (predictor, random) -> predictor + 0.5 * random.normal());
    }

    /** With complete curves the two models have the same likelihood, and differ in what they call noise. */
    @ParameterizedTest
    @EnumSource(names = {"AUTO", "VMP"})
    void latentScoresTakeTheirShareOutOfTheNoise(Method method) {
        Table data = gaussian(500, 0).table();
        Fit latent =
                Missive.fit(data, "y ~ " + CURVE + ")", FitOptions.defaults().withMethod(method));
        Fit fixed = Missive.fit(
                data,
                "y ~ " + CURVE + ", scores='fixed')",
                FitOptions.defaults().withMethod(method));
        assertThat(latent.method()).contains("latent scores");
        Joint.assertHolds(latent.parameter("sigma"), 0.5);
        assertThat(fixed.parameter("sigma").quantile(0.001)).isGreaterThan(0.5);
        Curve.Point middle = fixed.smooths().get(0).band(0.95, 0.5).get(0);
        assertThat(latent.smooths().get(0).band(0.95, 0.5).get(0).mean())
                .isCloseTo(middle.mean(), within(0.1 * middle.sd()));
        PredictOptions observation = PredictOptions.defaults().forObservation();
        assertThat(latent.predict(data, observation).get(0).sd())
                .isCloseTo(fixed.predict(data, observation).get(0).sd(), withinPercentage(1));
        assertThat(Comparison.of(Map.of("latent", latent, "fixed", fixed))
                        .entries()
                        .get(1)
                        .difference())
                .isCloseTo(0, within(0.5));
    }

    @Test
    void curvesWithGapsAreKeptAndTheirPredictionsAreWider(@TempDir Path folder) {
        Sample sample = gaussian(600, 0.7);
        Fit fit = Missive.fit(sample.table(), "y ~ " + CURVE + ")");
        assertThat(fit.rowsUsed()).isEqualTo(600);
        assertThat(fit.warnings()).singleElement().asString().contains("in 300 curves");
        Joint.assertHolds(fit.parameter("sigma"), 0.5);
        List<Prediction> predictions = fit.predict(sample.table());
        for (int parity = 0; parity < 2; parity++) {
            double[] errors = IntStream.iterate(parity, row -> row < 600, row -> row + 2)
                    .mapToDouble(row ->
                            (sample.predictors()[row] - predictions.get(row).mean())
                                    / predictions.get(row).sd())
                    .toArray();
            assertThat(Moments.of(errors).sd()).isCloseTo(1, within(0.12));
        }
        Draws draws = fit.draws(DrawOptions.defaults().withCount(400).at(sample.table()));
        assertThat(Moments.of(draws.column("eta[2]")).sd())
                .isCloseTo(predictions.get(1).sd(), withinPercentage(12));
        Joint.assertSurvivesSaving(fit, sample.table(), folder);
    }

    /** The scores' error would otherwise pass for overdispersion, and raise the intercept by half its variance. */
    @ParameterizedTest
    @EnumSource(names = {"AUTO", "VMP"})
    void countsHaveTheirTrueIntercept(Method method) {
        Sample sample = simulate(
                1500,
                0.7,
                (predictor, random) ->
                        PoissonDistribution.of(Math.exp(1 + predictor)).inverseCumulativeProbability(random.uniform()));
        Fit fit = Missive.fit(
                sample.table(),
                "y ~ " + CURVE + ")",
                FitOptions.of(Family.POISSON).withMethod(method));
        assertThat(fit.outcome().converged()).isTrue();
        assertThat(fit.parameter("(Intercept)").mean())
                .isCloseTo(1 + Moments.of(sample.predictors()).mean(), within(0.06));
    }

    @Test
    void otherMethodsAndStreamsTakeTheScoresMeans() {
        Table data = gaussian(200, 0.3).table();
        Fit restricted =
                Missive.fit(data, "y ~ " + CURVE + ")", FitOptions.defaults().withMethod(Method.REML));
        OnlineFit stream = OnlineFit.start("y ~ " + CURVE + ")", FitOptions.defaults(), StreamOptions.defaults());
        stream.add(data);
        stream.endWarmUp();
        stream.add(data);
        assertThat(restricted.rowsUsed()).isEqualTo(200);
        assertThat(stream.fit().rowsUsed()).isEqualTo(400);
        assertThat(stream.fit().parameter("sigma").mean())
                .isCloseTo(restricted.parameter("sigma").mean(), withinPercentage(2));
        Joint.assertRefused(data, "y ~ lf(c0:c11, scores='known')", FitOptions.defaults(), "one of");
    }
}
