package org.missive.models.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.util.Spelling;

class TrackerTest {
    @Property(tries = 10, seed = "1")
    void withoutCouplingTheLevelIsKalmans(@ForAll long seed) {
        double[] values = Simulated.published(30, seed).values();
        values[0] = Double.NaN;
        values[7] = Double.NaN;
        StateSpace exact = StateSpace.localLevels(1)
                .withStateNoise(new double[][] {{4}})
                .withObservationNoise(new double[][] {{0.25}})
                .withStart(new double[] {1}, new double[][] {{9}});
        double[][] rows =
                Arrays.stream(values).mapToObj(value -> new double[] {value}).toArray(double[][]::new);
        Tracker uncoupled = Tracker.hgf(2)
                .withKnown("kappa1", 0)
                .withKnown("omega1", Math.log(4))
                .withKnown("sd2", 0.1);
        for (Tracker kind : List.of(Tracker.localLevel().withKnown("sd1", 2), uncoupled)) {
            Tracker tracker = kind.withKnown("sigma", 0.5).withPrior("start1", 1, 3);
            agree(tracker.filter(values), exact.filter(rows), 1e-7);
            agree(tracker.withIterations(2).filter(values), exact.filter(rows), 1e-7);
            agree(tracker.smooth(values), exact.smooth(rows), kind == uncoupled ? 1e-3 : 1e-9);
        }
    }

    private static void agree(Track track, StatePath path, double tolerance) {
        assertThat(track.freeEnergy()).isCloseTo(path.freeEnergy(), within(tolerance));
        for (int t = 0; t < path.states().size(); t++) {
            assertThat(track.steps().get(t).level().quantile(0.9))
                    .isCloseTo(path.states().get(t).entry(0).quantile(0.9), within(1e-7));
        }
        assertThat(track.forecast(5).get(4).level().sd())
                .isCloseTo(path.forecast(5).get(4).entry(0).sd(), within(1e-7));
    }

    private static Tracker by(String method, Tracker tracker) {
        return method.equals("joint")
                ? tracker
                : tracker.withRule(Spelling.parse(VolatilityRule.class, method, "rule"))
                        .withIterations(15);
    }

    @ParameterizedTest
    @CsvSource({
        "joint, 0.2, 0.1, 0.5",
        "variational, 0.35, 0.25, 5",
        "quadrature, 0.35, 0.25, 5",
        "laplace, 0.6, 0.25, 10"
    })
    void posteriorsAreCloseToAParticleFilters(String method, double shift, double narrowing, double excess) {
        Tracker tracker = by(method, Simulated.publishedModel(1));
        Tracker naive = tracker.withFactorization(Factorization.MEAN_FIELD);
        double[] gaps = new double[5];
        for (int seed = 0; seed < 10; seed++) {
            double[] values = Simulated.published(100, seed).values();
            Track track = tracker.filter(values);
            Particles particles = new Particles(1500);
            for (int t = 0; t < values.length; t++) {
                double[] moments = particles.next(values[t]);
                for (int layer = 0; layer < 2; layer++) {
                    Marginal belief = track.steps().get(t).layer(layer + 1);
                    gaps[layer] += Math.abs(belief.mean() - moments[layer]) / moments[layer + 2] / 1000;
                    gaps[layer + 2] += belief.sd() / moments[layer + 2] / 1000;
                }
            }
            gaps[4] += (track.freeEnergy() - particles.energy) / 10;
            double smoothed = tracker.smooth(values).freeEnergy();
            assertThat(smoothed - particles.energy).isBetween(-0.5, 8.0);
            assertThat(naive.smooth(values).freeEnergy()).isGreaterThan(smoothed);
            assertThat(naive.filter(values).freeEnergy()).isGreaterThan(track.freeEnergy());
        }
        assertThat(gaps[0]).isLessThan(shift / 3);
        assertThat(gaps[1]).isLessThan(shift);
        assertThat(gaps[2]).isCloseTo(1, within(narrowing / 2));
        assertThat(gaps[3]).isCloseTo(1, within(narrowing));
        assertThat(gaps[4]).isBetween(-0.3, excess);
    }

    /** Particles for the upper layer of the published model, each with a Kalman filter for the level. */
    private static final class Particles {
        private final Random random = new Random(99);
        private double[][] cloud;
        private double energy;

        Particles(int count) {
            cloud = Stream.generate(() -> new double[] {0, random.nextGaussian(), 5})
                    .limit(count)
                    .toArray(double[][]::new);
        }

        /** The two means, then the two standard deviations. */
        double[] next(double value) {
            double[] weights = new double[cloud.length];
            for (int i = 0; i < cloud.length; i++) {
                double upper = cloud[i][1] + Math.sqrt(0.05) * random.nextGaussian();
                double total = cloud[i][2] + Math.exp(upper) + 0.2;
                double gain = 1 - 0.2 / total;
                weights[i] = Normal.density((value - cloud[i][0]) / Math.sqrt(total)) / Math.sqrt(total);
                cloud[i] = new double[] {cloud[i][0] + gain * (value - cloud[i][0]), upper, 0.2 * gain};
            }
            double mean = Vectors.sum(weights) / cloud.length;
            energy -= Math.log(mean);
            double[][] kept = new double[cloud.length][];
            double[] sums = new double[4];
            double reach = weights[0] - mean * random.nextDouble();
            for (int i = 0, from = 0; i < kept.length; i++, reach -= mean) {
                while (reach < 0 && from + 1 < cloud.length) {
                    reach += weights[++from];
                }
                double[] one = cloud[from];
                kept[i] = one;
                Vectors.addScaled(
                        sums, 1.0 / kept.length, new double[] {one[0], one[1], one[0] * one[0] + one[2], one[1] * one[1]
                        });
            }
            cloud = kept;
            return new double[] {
                sums[0], sums[1], Math.sqrt(sums[2] - sums[0] * sums[0]), Math.sqrt(sums[3] - sums[1] * sums[1])
            };
        }
    }

    @Test
    void parametersAreRecoveredAndFreeEnergyChoosesLayers() {
        double[] drifting = Simulated.hgf(3000, 0.1, 0.3, t -> 1, 5).values();
        Track track = Tracker.hgf(2).smooth(drifting);
        assertThat(track.outcome().converged()).isTrue();
        assertThat(track.parameters().get("sd2").mean()).isBetween(0.06, 0.14);
        assertThat(track.freeEnergy())
                .isLessThan(Tracker.localLevel().smooth(drifting).freeEnergy() - 50);
        double[] steady = Simulated.hgf(3000, 0, 1, t -> -2, 5).values();
        Track level = Tracker.localLevel().smooth(steady);
        assertThat(level.parameters().get("sigma").mean()).isCloseTo(1, within(0.05));
        assertThat(level.parameters().get("sd1").mean()).isCloseTo(Math.exp(-1), within(0.05));
        assertThat(level.freeEnergy()).isLessThan(Tracker.hgf(2).smooth(steady).freeEnergy());
    }

    @Test
    void parameterSpreadsAreThoseOfTheExactPosterior() {
        double[] values = Simulated.hgf(400, 0, 1, t -> -1, 8).values();
        Map<String, Marginal> found = Tracker.localLevel().smooth(values).parameters();
        List<String> names = List.of("sigma", "sd1");
        double[][] logs = new double[2][21 * 21];
        double[] weights = new double[21 * 21];
        for (int k = 0; k < weights.length; k++) {
            logs[0][k] = 0.03 * (k / 21 - 10);
            logs[1][k] = -0.5 + 0.06 * (k % 21 - 10);
            weights[k] = Math.exp(700
                    - Tracker.localLevel()
                            .withKnown("sigma", Math.exp(logs[0][k]))
                            .withKnown("sd1", Math.exp(logs[1][k]))
                            .smooth(values)
                            .freeEnergy());
        }
        for (int j = 0; j < 2; j++) {
            Marginal exact = QuantileMarginal.ofWeighted(
                    Arrays.stream(logs[j]).map(Math::exp).toArray(), Vectors.scaled(1 / Vectors.sum(weights), weights));
            assertThat(found.get(names.get(j)).mean()).isCloseTo(exact.mean(), within(0.2 * exact.sd()));
            assertThat(found.get(names.get(j)).sd()).isCloseTo(exact.sd(), withinPercentage(10));
        }
    }

    @Test
    void smoothedVolatilityBandsCover() {
        Tracker tracker = Simulated.publishedModel(1);
        int[] covered = new int[2];
        for (int seed = 0; seed < 40; seed++) {
            Simulated series = Simulated.published(250, seed);
            List<Track> tracks = List.of(
                    tracker.smooth(series.values()),
                    tracker.withFactorization(Factorization.STRUCTURED).smooth(series.values()));
            for (int k = 0; k < 500; k++) {
                Marginal belief = tracks.get(k % 2).steps().get(k / 2).layer(2);
                covered[k % 2] += Math.abs(belief.mean() - series.upper()[k / 2]) < 1.96 * belief.sd() ? 1 : 0;
            }
        }
        assertThat(covered[0]).isBetween(9300, 9700).isGreaterThan(covered[1]);
    }

    @Test
    void aCouplingIsLearnedWhenTheUpperScaleIsKnown() {
        Track track = Tracker.hgf(2)
                .withKnown("sd2", 0.1)
                .withPrior("kappa1", 1, 1)
                .smooth(Simulated.hgf(2000, 0.2, 0.01, t -> 0, 2).values());
        assertThat(track.parameters().get("kappa1").mean()).isBetween(1.5, 2.5);
        assertThat(track.outcome().converged()).isTrue();
    }

    @Test
    void switchingRecoversTheRegimes() {
        int[][] patterns = {{0, 0, 1, 2}, {0, 2, 1, 1}, {1, 2, 0, 1}, {2, 1, 1, 0}, {2, 0, 1, 2}, {1, 0, 0, 2}};
        double[] right = new double[3];
        int chosen = 0;
        for (int seed = 0; seed < patterns.length; seed++) {
            int[] pattern = patterns[seed];
            double[] values = Simulated.hgf(
                            500, Math.sqrt(0.001), Math.sqrt(Math.exp(-5) / 10), t -> -5 + 3 * pattern[t / 125], seed)
                    .values();
            Tracker tracker = Tracker.hgf(2).withRegimes(3);
            List<Track> tracks =
                    List.of(tracker.smooth(values), tracker.withHardRegimes().smooth(values), tracker.filter(values));
            for (int kind = 0; kind < 2; kind++) {
                for (int t = 0; t < 500; t++) {
                    right[kind] += tracks.get(kind).steps().get(t).regimes(1)[pattern[t / 125]] > 0.5 ? 1.0 / 3000 : 0;
                }
            }
            for (int t = 0; t < 500; t++) {
                right[2] += Math.abs(2
                                        * Math.log(tracks.get(2)
                                                .steps()
                                                .get(t)
                                                .volatility(1)
                                                .quantile(0.5))
                                + 5
                                - 3 * pattern[t / 125])
                        / 3000;
            }
            chosen += tracks.get(0).freeEnergy() < Tracker.hgf(2).smooth(values).freeEnergy() ? 1 : 0;
        }
        assertThat(right[0]).isGreaterThan(0.95);
        assertThat(right[1]).isGreaterThan(0.95);
        assertThat(right[2]).isLessThan(1);
        assertThat(chosen).isGreaterThanOrEqualTo(4);
    }

    @Test
    void anAutoregressionIsRecoveredAndForecast() {
        Random random = new Random(4);
        double[] level = new double[4500];
        for (int t = 2; t < level.length; t++) {
            level[t] = 1.5 * level[t - 1] - 0.8 * level[t - 2] + random.nextGaussian();
        }
        double[] values = Arrays.stream(level)
                .map(x -> 100 + x + 0.5 * random.nextGaussian())
                .toArray();
        Tracker tracker = Tracker.autoregression(2, 1);
        for (Track track : List.of(
                tracker.smooth(values),
                tracker.filter(values),
                Tracker.autoregression(2, 2).withKnown("sd2", 0.01).filter(values))) {
            assertThat(track.parameters().get("ar[1]").mean()).isCloseTo(1.5, within(0.03));
            assertThat(track.parameters().get("ar[2]").mean()).isCloseTo(-0.8, within(0.03));
            assertThat(track.parameters().get("sigma").mean()).isCloseTo(0.5, within(0.05));
            Marginal far = track.forecast(60).get(59).level();
            assertThat(far.mean()).isCloseTo(100, within(0.3));
            assertThat(far.sd()).isCloseTo(Math.sqrt(1.8 / (0.2 * (1.8 * 1.8 - 1.5 * 1.5))), withinPercentage(15));
        }
        double[] first = Arrays.copyOf(values, 800);
        List<Double> energies = Stream.of(1, 2, 5)
                .map(order -> Tracker.autoregression(order, 1).smooth(first).freeEnergy())
                .toList();
        assertThat(Collections.min(energies)).isEqualTo(energies.get(1));
    }

    @Test
    void binaryBeliefsFollowTheChance() {
        Random random = new Random(1);
        IntToDoubleFunction chance = t -> t / 100 % 2 == 0 ? 0.85 : 0.15;
        double[] labels = IntStream.range(0, 600)
                .mapToDouble(t -> random.nextDouble() < chance.applyAsDouble(t) ? 1 : 0)
                .toArray();
        Tracker tracker = Tracker.hgf(2).withBinaryObservations();
        for (Track track : List.of(tracker.smooth(labels), tracker.filter(labels))) {
            assertThat(track.outcome().converged()).isTrue();
            assertThat(IntStream.range(0, 600)
                            .mapToDouble(t ->
                                    Math.abs(track.steps().get(t).observation().mean() - chance.applyAsDouble(t)))
                            .sum())
                    .isLessThan(0.13 * 600);
            assertThat(track.freeEnergy()).isBetween(230.0, 340.0);
        }
        Tracker known = Tracker.localLevel()
                .withBinaryObservations()
                .withKnown("sd1", 1)
                .withPrior("start1", 0.5, 1);
        assertThat(known.smooth(new double[] {1}).freeEnergy()).isCloseTo(-Math.log(0.613585), within(1e-6));
        assertThat(known.filter(new double[] {1}).freeEnergy()).isCloseTo(-Math.log(0.613585), within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1e9})
    void unitsDoNotMatter(double unit) {
        double[] values = Simulated.published(200, 1).values();
        double[] moved =
                Arrays.stream(values).map(value -> unit * (value + 1000)).toArray();
        Track plain = Tracker.hgf(2).smooth(values);
        Track scaled = Tracker.hgf(2).smooth(moved);
        assertThat(scaled.freeEnergy() - 200 * Math.log(unit)).isCloseTo(plain.freeEnergy(), within(0.01));
        assertThat(scaled.steps().get(99).volatility(1).mean() / unit)
                .isCloseTo(plain.steps().get(99).volatility(1).mean(), withinPercentage(1));
    }

    /** The two run the same fragments, so on one observation they must agree. */
    @ParameterizedTest
    @EnumSource(VolatilityRule.class)
    void aFilterStepIsTheSmootherOfOneObservation(VolatilityRule rule) {
        Tracker tracker = Simulated.publishedModel(1).withRule(rule);
        double[] value = {4};
        Track filtered = tracker.filter(value);
        Track smoothed = tracker.smooth(value);
        assertThat(filtered.freeEnergy()).isCloseTo(smoothed.freeEnergy(), within(1e-3));
        assertThat(filtered.steps().get(0).layer(2).quantile(0.9))
                .isCloseTo(smoothed.steps().get(0).layer(2).quantile(0.9), within(0.01));
    }

    @Test
    void aVolatilityThatRevertsIsRecoveredAndForecast() {
        Random random = new Random(3);
        double[] values = new double[2000];
        double upper = 0;
        double level = 0;
        for (int t = 0; t < values.length; t++) {
            upper = 0.9 * upper + 0.5 * random.nextGaussian();
            level = 0.6 * level + Math.exp((upper - 1) / 2) * random.nextGaussian();
            values[t] = level + 0.05 * random.nextGaussian();
        }
        Tracker drifting = Tracker.autoregression(1, 2).withKnown("sigma", 0.05);
        Tracker reverting = drifting.withOrders(1, 1);
        Track smoothed = reverting.smooth(values);
        Track filtered = reverting.filter(values);
        assertThat(smoothed.freeEnergy()).isLessThan(drifting.smooth(values).freeEnergy() - 10);
        assertThat(filtered.freeEnergy()).isLessThan(drifting.filter(values).freeEnergy() - 10);
        for (Track track : List.of(smoothed, filtered)) {
            assertThat(track.outcome().converged()).isTrue();
            assertThat(track.parameters().get("ar[1]").mean()).isCloseTo(0.6, within(0.05));
            assertThat(track.parameters().get("ar2[1]").mean()).isCloseTo(0.9, within(0.04));
            assertThat(track.parameters().get("sd2").mean()).isCloseTo(0.5, within(0.1));
            assertThat(track.forecast(100).get(99).volatility(1).quantile(0.5)).isCloseTo(Math.exp(-0.5), within(0.1));
        }
    }
}
