package org.missive.models.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.missive.core.internal.linalg.Vectors;

class FilterTest {
    private static final List<Tracker> TRACKERS = List.of(
            Tracker.localLevel(),
            Tracker.hgf(2),
            Tracker.hgf(4).withPrior("kappa1", 1, 0.1),
            Tracker.hgf(2).withFactorization(Factorization.STRUCTURED),
            Tracker.hgf(3).withRule(VolatilityRule.QUADRATURE),
            Tracker.hgf(4).withRule(VolatilityRule.LAPLACE).withPrior("kappa1", 1, 0.1),
            Tracker.hgf(3).withFactorization(Factorization.MEAN_FIELD),
            Tracker.hgf(3).withRegimes(3, 2),
            Tracker.hgf(2).withRegimes(2).withHardRegimes(),
            Tracker.autoregression(3, 1),
            Tracker.autoregression(2, 2),
            Tracker.hgf(2).withOrders(1, 2));

    /** A walk with noise, jumps of 50 standard deviations, constant stretches and gaps, each about a stretch long. */
    private static double[] hostile(int steps, int stretch, long seed) {
        Random random = new Random(seed);
        double[] values = new double[steps];
        double level = 0;
        int kind = 0;
        for (int t = 1; t < steps; t++) {
            if (random.nextInt(stretch) == 0) {
                kind = random.nextInt(5);
                level += random.nextBoolean() ? 50 : -50;
            }
            level += kind < 3 ? random.nextGaussian() : 0;
            values[t] = kind == 4 ? Double.NaN : level + (kind == 3 ? 0 : 0.3 * random.nextGaussian());
        }
        return values;
    }

    private static boolean sound(Step step, int layers) {
        return Double.isFinite(step.observation().sd())
                && IntStream.rangeClosed(1, layers)
                        .allMatch(layer -> step.layer(layer).sd() > 0
                                && Double.isFinite(step.layer(layer).mean()
                                        + step.layer(layer).sd()
                                        + step.volatility(layer).mean()));
    }

    @Test
    void aMillionHostileStepsStayFiniteAndOnTrack(@TempDir Path folder) {
        double[] values = hostile(1_000_000, 2000, 1);
        Filter filter = Tracker.hgf(3).start(Arrays.copyOf(values, 20));
        int unsound = 0;
        int lost = 0;
        for (double value : values) {
            Step step = filter.next(value);
            unsound += sound(step, 3) ? 0 : 1;
            lost += Math.abs(step.level().mean() - value) > 5 ? 1 : 0;
        }
        assertThat(unsound).isZero();
        assertThat(lost).isLessThan(100);
        assertThat(filter.summary().freeEnergy()).isFinite();
        filter.save(folder.resolve("state.json"));
        assertThat(folder.resolve("state.json")).content().hasSizeLessThan(2000);
    }

    static List<Tracker> trackers() {
        return TRACKERS;
    }

    @ParameterizedTest
    @MethodSource("trackers")
    void everyModelSurvivesHostileAndTinySeries(Tracker tracker) {
        double[] spike = Simulated.published(70, 1).values();
        spike[40] = 1e12;
        double[] wakes = new double[100];
        System.arraycopy(Simulated.published(30, 1).values(), 0, wakes, 70, 30);
        for (double[] values :
                List.of(hostile(300, 40, 2), spike, wakes, Vectors.filled(70, 7), new double[] {3}, new double[] {
                    Double.NaN, 1, 2
                })) {
            Track smoothed = tracker.smooth(values);
            for (Track track : List.of(smoothed, tracker.filter(values))) {
                assertThat(track.freeEnergy()).isFinite();
                assertThat(track.parameters().values())
                        .allMatch(belief -> Double.isFinite(belief.mean()) && belief.sd() >= 0);
                assertThat(track.steps()).hasSize(values.length).allMatch(step -> sound(step, tracker.layers()));
                assertThat(track.forecast(1000)).allMatch(step -> sound(step, tracker.layers()));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("trackers")
    void aSavedFilterGoesOnExactly(Tracker tracker, @TempDir Path folder) {
        double[] values = Simulated.published(80, 6).values();
        values[25] = Double.NaN;
        Track whole = tracker.filter(values);
        Filter filter = tracker.start(Arrays.copyOf(values, 20));
        for (int t = 0; t < values.length; t++) {
            if (t % 16 == 0) {
                filter.save(folder.resolve("state.json"));
                filter = Filter.read(folder.resolve("state.json"));
            }
            assertThat(filter.next(values[t]).level().quantile(0.9))
                    .isEqualTo(whole.steps().get(t).level().quantile(0.9));
        }
        assertThat(filter.tracker()).isEqualTo(tracker);
        assertThat(filter.summary().freeEnergy()).isEqualTo(whole.freeEnergy());
    }

    @Test
    void formatOneStillReads() {
        Filter filter = Filter.read(Path.of("src/test/resources/org/missive/models/dynamics/filter-1.json"));
        assertThat(filter.tracker())
                .isEqualTo(Tracker.autoregression(2, 2).withRegimes(2).withKnown("sigma", 0.2));
        assertThat(filter.steps()).isEqualTo(40);
        assertThat(filter.next(Double.NaN).level().mean()).isCloseTo(104.1295017, within(1e-6));
    }

    @Test
    void badInputChangesNothing() {
        Filter filter = Tracker.hgf(2).withBinaryObservations().start(0, 1);
        assertThatThrownBy(() -> filter.next(2)).hasMessageContaining("step 1: 2 is not between 0 and 1");
        assertThat(filter.steps()).isZero();
        assertThatThrownBy(() -> Tracker.hgf(2).withKnown("sd1", 1).smooth(new double[] {1}))
                .hasMessageContaining("omega1");
        assertThatThrownBy(() -> Tracker.hgf(2).smooth(new double[] {Double.NaN}))
                .hasMessageContaining("no observed value");
    }
}
