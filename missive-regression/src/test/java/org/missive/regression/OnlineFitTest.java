package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.data.internal.Frame;

class OnlineFitTest {
    private static final int ROWS = 4000;
    private static final Frame DATA = Frame.of(simulate());

    /** The curves are those of Luts, Broderick and Wand (2014) and of Murru and Wand (2025). */
    private static Table simulate() {
        Randomness random = new Randomness(11);
        UniformRandomProvider source = RandomSource.XO_SHI_RO_256_PP.create(5L);
        double[] x =
                IntStream.range(0, ROWS).mapToDouble(i -> i * 37 % 101 / 100.0).toArray();
        double[] z = random.normals(ROWS);
        int[] room = IntStream.range(0, ROWS)
                .map(i -> (int) (random.uniform() * (120 + i / 20)))
                .toArray();
        int[] rater = IntStream.range(0, ROWS)
                .map(i -> (int) (random.uniform() * (4 + i / 500)))
                .toArray();
        double[] effects = random.normals(1000);
        DoubleUnaryOperator bumps = v -> 0.3 * Normal.density((v - 0.2) / 0.08) / 0.08
                - 0.3 * Normal.density((v - 0.65) / 0.23) / 0.23
                + 0.4 * Normal.density((v - 0.45) / 0.08) / 0.08;
        Function<IntToDoubleFunction, double[]> column =
                value -> IntStream.range(0, ROWS).mapToDouble(value).toArray();
        return Table.builder()
                .add("x", x)
                .add("z", z)
                .add("room", room)
                .add("rater", rater)
                .add("school", Arrays.stream(room).map(r -> r / 2).toArray())
                .add(
                        "arm",
                        IntStream.range(0, ROWS)
                                .mapToObj(i -> i % 3 == 0 ? "a" : "b")
                                .toArray(String[]::new))
                .add(
                        "y",
                        column.apply(i -> Math.sin(6 * x[i])
                                + effects[room[i]]
                                + effects[500 + room[i] / 2]
                                + 0.5 * effects[900 + rater[i]]
                                + random.normal()))
                .add(
                        "binary",
                        column.apply(i -> random.uniform()
                                        < Logistic.cdf(Math.cos(4 * Math.PI * x[i]) + 2 * x[i] - 1 + 0.2 * z[i])
                                ? 1
                                : 0))
                .add(
                        "count",
                        column.apply(i -> PoissonSampler.of(source, Math.exp(bumps.applyAsDouble(x[i])))
                                .sample()))
                .add(
                        "spread",
                        column.apply(i -> PoissonSampler.of(
                                        source, Math.exp(bumps.applyAsDouble(x[i])) * random.chiSquared(10) / 10)
                                .sample()))
                .add(
                        "noisy",
                        column.apply(i -> Math.sin(6 * x[i]) + Math.exp(Math.cos(5 * x[i]) - 1) * random.normal()))
                .build();
    }

    private static Table rows(IntStream which) {
        return DATA.select(DATA.names(), which.toArray(), Workers.SERIAL);
    }

    private static OnlineFit streamed(String formula, FitOptions options, int warmUp, int every) {
        OnlineFit online =
                OnlineFit.start(formula, options, StreamOptions.defaults().withWarmUp(warmUp));
        for (int from = 0; from < ROWS; from += every) {
            assertThat(online.add(rows(IntStream.range(from, Math.min(ROWS, from + every)))))
                    .isEmpty();
        }
        return online;
    }

    @Test
    void gaussianRowsGiveOnePosteriorInAnyOrderAndAnyBatches(@TempDir Path folder) {
        String formula = "y ~ arm + s(x) + (1 | school/room) + (1 + z | rater)";
        Fit first = Missive.fit(rows(IntStream.range(0, 500)), formula);
        Fit atOnce = first.update(rows(IntStream.range(500, ROWS)));
        OnlineFit backwards = OnlineFit.resume(first, StreamOptions.defaults());
        for (int to = ROWS; to > 500; to -= 250) {
            backwards.add(rows(IntStream.range(to - 250, to)));
            if (to == 2000) {
                backwards.fit().save(folder.resolve("state.json"));
                backwards = OnlineFit.resume(Fit.load(folder.resolve("state.json")), StreamOptions.defaults());
            }
        }
        assertThat(backwards.fit().rowsUsed()).isEqualTo(ROWS);
        assertThat(backwards.fit().logEvidence()).isCloseTo(atOnce.logEvidence(), within(1e-6));
        assertAgree(backwards.fit(), atOnce, 1e-6);
    }

    /** The warm-up has every value of x, so both fits have the same knots, and diffuse priors make scales moot. */
    @Test
    void aGaussianStreamEqualsTheBatchFit() {
        FitOptions options = FitOptions.defaults().withPriors(Priors.DIFFUSE);
        String formula = "y ~ z + s(x) + (1 | school/room)";
        Fit batch = Missive.fit(DATA, formula, options);
        OnlineFit online = streamed(formula, options, 300, 100);
        assertAgree(online.fit(), batch, 0.02);
        Map<String, Object> row = Map.of("x", 0.3, "z", 1, "school", 150, "room", 300);
        assertThat(online.predict(row, PredictOptions.defaults()).mean())
                .isCloseTo(batch.predict(row).mean(), within(0.01));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            binary ~ z + s(x, k=20) | BINOMIAL | 100
            binary ~ z + s(x, k=20) | BINOMIAL | 1
            count ~ z + s(x, k=20) | POISSON | 100
            spread ~ z + s(x, k=20) | NEGBINOMIAL | 100
            noisy ~ z + s(x); sigma ~ z + s(x) | GAUSSIAN | 100
            """)
    void otherStreamsEndNearTheBatchFit(String formula, Family family, int every) {
        FitOptions options = FitOptions.of(family);
        assertAgree(streamed(formula, options, 300, every).fit(), Missive.fit(DATA, formula, options), 0.2);
    }

    /** Scales come from the warm-up, and these priors depend on them, so the comparison is with an update at once. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "y ~ z + w(x, levels=4) + (1 | rater)",
                "y ~ sparse(z + arm) + s(x)",
                "y ~ te(x, z, k=4)",
                "y ~ s(x, z, k=15)"
            })
    void shrinkageAndSurfacesStreamAndResume(String formula, @TempDir Path folder) {
        Fit first = Missive.fit(rows(IntStream.range(0, 1000)), formula);
        OnlineFit online = OnlineFit.resume(first, StreamOptions.defaults());
        for (int from = 1000; from < ROWS; from += 200) {
            online.add(rows(IntStream.range(from, from + 200)));
        }
        online.fit().save(folder.resolve("state.json"));
        Fit resumed = OnlineFit.resume(Fit.load(folder.resolve("state.json")), StreamOptions.defaults())
                .fit();
        assertThat(resumed.outcome().converged()).isTrue();
        assertAgree(resumed, first.update(rows(IntStream.range(1000, ROWS))), 0.05);
        Map<String, Object> row = Map.of("x", 0.4, "z", 0.5, "arm", "a", "rater", 1);
        Prediction batch = Missive.fit(DATA, formula).predict(row);
        assertThat(resumed.predict(row).mean()).isCloseTo(batch.mean(), within(0.5 * batch.sd()));
    }

    private static void assertAgree(Fit stream, Fit batch, double tolerance) {
        batch.parameters().forEach((name, wanted) -> {
            if (!name.contains("(Intercept)") || name.contains("|")) {
                assertThat(stream.parameter(name).mean())
                        .as(name)
                        .isCloseTo(wanted.mean(), within(tolerance * wanted.sd()));
                assertThat(stream.parameter(name).sd())
                        .as(name)
                        .isCloseTo(wanted.sd(), withinPercentage(100 * tolerance));
            }
        });
        Table at = Table.builder()
                .add("x", 0.25, 0.5, 0.75)
                .add("z", 0, 0, 0)
                .add("arm", new String[] {"a", "a", "b"})
                .build();
        PredictOptions population = PredictOptions.defaults().onLinkScale().forPopulation();
        List<Prediction> found = stream.predict(at, population);
        for (int row = 0; row < at.rows(); row++) {
            Prediction wanted = batch.predict(at, population).get(row);
            assertThat(found.get(row).mean())
                    .as("row " + row)
                    .isCloseTo(wanted.mean(), within(tolerance * wanted.sd()));
        }
    }

    @Test
    void rowsThatCannotBeUsedAreSetAsideAndTheRestGoOn() {
        OnlineFit online = OnlineFit.start(
                "count ~ arm + s(x)",
                FitOptions.of(Family.POISSON),
                StreamOptions.defaults().withWarmUp(600));
        online.add(Map.of("count", -1, "arm", "a", "x", 0.5));
        assertThat(online.isReady()).isFalse();
        assertThat(online.add(rows(IntStream.range(0, 600))))
                .extracting(OnlineFit.SetAside::row)
                .containsExactly(1L);
        online.endWarmUp();
        List<OnlineFit.SetAside> setAside = online.add(Table.builder()
                .add("count", 1, 2, 0.5, Double.NaN)
                .add("arm", new String[] {"c", "a", "a", "b"})
                .add("x", 0.1, 1.2, 0.3, 0.4)
                .build());
        assertThat(setAside).extracting(OnlineFit.SetAside::row).containsExactly(602L, 604L);
        assertThat(setAside.get(0).causeAndRemedy()).contains("new level");
        assertThat(online.fit().rowsUsed()).isEqualTo(601);
        assertThat(online.fit().rowsDropped()).isEqualTo(4);
        assertThat(online.fit().toJson()).contains("\"beyondRange\": 1", "\"setAside\": 3");
    }

    /** Forgetting is a fit with weights that halve, so a mean follows a jump. */
    @Test
    void aHalfLifeForgetsOldRows() {
        OnlineFit online = OnlineFit.start(
                "y ~ 1",
                FitOptions.defaults(),
                StreamOptions.defaults().withWarmUp(100).withHalfLife(100));
        for (int level : new int[] {0, 0, 7}) {
            online.add(Table.builder()
                    .add(
                            "y",
                            IntStream.range(0, 100)
                                    .mapToDouble(i -> level + i % 2 - 0.5)
                                    .toArray())
                    .build());
        }
        assertThat(online.fit().parameter("(Intercept)").mean()).isCloseTo(7 / (1 + 0.5 + 0.25), within(1e-3));
    }
}
