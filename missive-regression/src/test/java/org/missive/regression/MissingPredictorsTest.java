package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.Marginal;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.variable.Moments;

class MissingPredictorsTest {
    private static final int ROWS = 300;

    private record Sample(double[] x, double[] y, Table table) {}

    private static Sample simulate(DoubleUnaryOperator curve, double noise, DoubleUnaryOperator observed) {
        Randomness random = new Randomness(6);
        double[] x = Joint.each(ROWS, row -> 0.5 + random.normal() / 6);
        double[] y = Joint.each(ROWS, row -> curve.applyAsDouble(x[row]) + noise * random.normal());
        double[] seen =
                Joint.each(ROWS, row -> random.uniform() < observed.applyAsDouble(x[row]) ? x[row] : Double.NaN);
        return new Sample(x, y, Table.builder().add("x", seen).add("y", y).build());
    }

    private static double coverage(Fit fit, double[] truth, String column) {
        return IntStream.range(0, truth.length)
                .filter(row -> fit.missingValues().containsKey(column + "[" + (row + 1) + "]"))
                .mapToDouble(row -> {
                    Marginal value = fit.missingValues().get(column + "[" + (row + 1) + "]");
                    return value.quantile(0.025) < truth[row] && truth[row] < value.quantile(0.975) ? 1 : 0;
                })
                .average()
                .orElseThrow();
    }

    @Test
    void withNothingMissingItIsTheOrdinaryFit() {
        Table data = simulate(x -> 1 + x, 0.2, x -> 1).table();
        Fit plain = Missive.fit(data, "y ~ x");
        Fit fit = Missive.fit(data, "y ~ mi(x)");
        Joint.assertNear(
                fit.parameter("mi(x)"),
                plain.parameter("x").mean(),
                plain.parameter("x").sd(),
                1e-3);
        assertThat(fit.logEvidence()).isCloseTo(plain.logEvidence(), within(1e-3));
    }

    /** Anderson (1957): with y complete, the likelihood factors into that of y and that of x given y. */
    @ParameterizedTest
    @ValueSource(doubles = {0.003, 0.2})
    void aLineAgreesWithTheFactoredLikelihood(double noise) {
        Sample sample = simulate(x -> 1 + x, noise, x -> 0.6);
        Fit reverse = Missive.fit(sample.table(), "x ~ y");
        Moments y = Moments.of(sample.y());
        Randomness random = new Randomness(1);
        List<double[]> draws = new ArrayList<>();
        for (double[] draw : reverse.draws(DrawOptions.defaults())) {
            double variance = y.sd() * y.sd() * (ROWS - 1) / random.chiSquared(ROWS - 1);
            double mean = y.mean() + Math.sqrt(variance / ROWS) * random.normal();
            draws.add(new double[] {
                draw[1] * variance / (draw[2] * draw[2] + draw[1] * draw[1] * variance), draw[0] + draw[1] * mean
            });
        }

        for (String mechanism : List.of("mcar", "mar")) {
            Fit fit = Missive.fit(sample.table(), "y ~ mi(x, mechanism=\"" + mechanism + "\")");
            for (int k = 0; k < 2; k++) {
                int column = k;
                Moments exact = Moments.of(
                        draws.stream().mapToDouble(draw -> draw[column]).toArray());
                Joint.assertNear(fit.parameter(k == 0 ? "mi(x)" : "x_(Intercept)"), exact.mean(), exact.sd(), 0.12);
            }
            assertThat(fit.rowsUsed()).isEqualTo(ROWS);
            assertThat(fit.warnings()).isEmpty();
            assertThat(coverage(fit, sample.x(), "x")).isBetween(0.89, 0.99);
        }
    }

    @Test
    void valuesMissingNotAtRandomAreFoundInTheTail() {
        Sample sample = simulate(x -> 1 + x, 0.05, x -> Normal.cdf(3.5 - 6 * x));
        Fit fit = Missive.fit(sample.table(), "y ~ mi(x, mechanism=\"mnar\")");
        Map.of("observed(x)_x", -6.0, "x_(Intercept)", 0.5, "sigma_x", 1.0 / 6, "mi(x)", 1.0)
                .forEach((name, truth) -> Joint.assertHolds(fit.parameter(name), truth));
    }

    @Test
    void aCurveThatTurnsLeavesSeveralModes(@TempDir Path folder) {
        Sample sample = simulate(x -> Math.sin(4 * Math.PI * x), 0.2, x -> 0.8);
        Fit fit = Missive.fit(
                sample.table(), "y ~ s(mi(x), k=15)", FitOptions.defaults().withMethod(Method.VMP));
        Joint.assertHolds(fit.parameter("sigma"), 0.2);
        assertThat(coverage(fit, sample.x(), "x")).isGreaterThan(0.85);
        assertThat(FittedModel.of(fit).fitted().missing()).allMatch(value -> {
            double[] masses = value.masses();
            return IntStream.range(1, masses.length - 1)
                            .filter(j -> masses[j] > Math.max(masses[j - 1], masses[j + 1]))
                            .count()
                    > 1;
        });
        Joint.assertSurvivesSaving(fit, sample.table(), folder);
    }

    @Test
    void twoPredictorsCombineWithCountsAndGroups() {
        Randomness random = new Randomness(7);
        double[] z = random.normals(ROWS);
        double[] x = Joint.each(ROWS, row -> 0.6 * z[row] + 0.8 * random.normal());
        double[] b = Joint.each(ROWS, row -> random.uniform() < 0.4 ? 1 : 0);
        double[] u = random.normals(15);
        Table data = Table.builder()
                .add(
                        "n",
                        Joint.each(
                                ROWS,
                                row -> PoissonDistribution.of(
                                                Math.exp(1 + 0.5 * x[row] - b[row] + 0.3 * z[row] + 0.4 * u[row % 15]))
                                        .inverseCumulativeProbability(random.uniform())))
                .add("x", Joint.each(ROWS, row -> random.uniform() < 0.2 ? Double.NaN : x[row]))
                .add(
                        "b",
                        IntStream.range(0, ROWS)
                                .mapToObj(row -> random.uniform() < 0.2 ? null : b[row] == 1 ? "yes" : "no")
                                .toArray(String[]::new))
                .add("z", z)
                .add("g", Joint.each(ROWS, row -> row % 15))
                .build();

        Fit fit = Missive.fit(data, "n ~ mi(x) + mi(b) + z + (1 | g); x ~ z", FitOptions.of(Family.POISSON));

        assertThat(fit.outcome().converged()).isTrue();
        Map.of("mi(x)", 0.5, "mi(b)yes", -1.0, "z", 0.3, "x_z", 0.6, "b_(Intercept)", Math.log(0.4 / 0.6))
                .forEach((name, truth) -> Joint.assertHolds(fit.parameter(name), truth));
        assertThat(coverage(fit, x, "x")).isGreaterThan(0.85);
        Joint.assertRefused(
                data,
                "n ~ mi(x)",
                FitOptions.defaults().withMethod(Method.REML),
                "the methods for this model are auto, vmp");
        Joint.assertRefused(data, "n ~ mi(log(x))", FitOptions.defaults(), "takes a column");
        Joint.assertRefused(data, "n ~ mi(x) + ar()", FitOptions.defaults(), "ties them");
        Joint.assertRefused(data, "n ~ log(mi(x) + 4)", FitOptions.defaults(), "may be any number");
        Joint.assertRefused(data, "n ~ mi(x, mechanism=\"often\")", FitOptions.defaults(), "mnar");
    }

    @Test
    void aConstantNoiseFormulaChangesNothing() {
        Table data = simulate(x -> 1 + x, 0.2, x -> 0.6).table();
        Fit plain = Missive.fit(data, "y ~ mi(x)");
        Fit modelled = Missive.fit(data, "y ~ mi(x); sigma ~ 1");
        for (String name : List.of("mi(x)", "x_(Intercept)")) {
            Joint.assertNear(
                    modelled.parameter(name),
                    plain.parameter(name).mean(),
                    plain.parameter(name).sd(),
                    0.1);
        }
        Marginal sigma = plain.parameter("sigma");
        Joint.assertNear(
                modelled.parameter("sigma_(Intercept)"), Math.log(sigma.mean()), sigma.sd() / sigma.mean(), 0.15);
    }

    @Test
    void theNoiseLevelMayDependOnTheMissingValue(@TempDir Path folder) {
        Randomness random = new Randomness(8);
        double[] x = random.normals(ROWS);
        Table data = Table.builder()
                .add("y", Joint.each(ROWS, row -> x[row] + Math.exp(0.6 * x[row] - 1) * random.normal()))
                .add("x", Joint.each(ROWS, row -> row % 3 == 0 ? Double.NaN : x[row]))
                .build();
        Fit fit = Missive.fit(data, "y ~ mi(x); sigma ~ mi(x)");
        assertThat(fit.warnings()).isEmpty();
        Map.of("mi(x)", 1.0, "sigma_mi(x)", 0.6, "sigma_(Intercept)", -1.0)
                .forEach((name, truth) -> Joint.assertHolds(fit.parameter(name), truth));
        assertThat(coverage(fit, x, "x")).isGreaterThan(0.88);
        Joint.assertSurvivesSaving(fit, data, folder);
    }
}
