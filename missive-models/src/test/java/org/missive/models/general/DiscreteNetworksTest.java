package org.missive.models.general;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.missive.models.general.Distribution.bernoulli;
import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.gaussian;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;
import org.missive.models.internal.belief.Chains;
import org.missive.models.internal.solve.SolvedPosterior;

class DiscreteNetworksTest {
    private static final String[] ASIA = {"asia", "smoker", "tb", "cancer", "bronchitis"};
    private static final InferOptions EXACT = Infer.MEAN_FIELD;

    /** The log total of some weights on bit patterns, then each bit's probability. */
    private static double[] enumerate(int bits, ToDoubleFunction<int[]> weight) {
        double[] sums = new double[bits + 1];
        for (int pattern = 0; pattern < 1 << bits; pattern++) {
            int own = pattern;
            int[] values = IntStream.range(0, bits).map(bit -> own >> bit & 1).toArray();
            double mass = weight.applyAsDouble(values);
            sums[0] += mass;
            IntStream.range(0, bits).forEach(bit -> sums[bit + 1] += mass * values[bit]);
        }
        double[] found = Vectors.scaled(1 / sums[0], sums);
        found[0] = Math.log(sums[0]);
        return found;
    }

    private static double chance(int value, double ofOne) {
        return value == 1 ? ofOne : 1 - ofOne;
    }

    /** The tables are those of Lauritzen and Spiegelhalter (1988). */
    @Test
    void asiaMatchesEnumeration() {
        Posterior posterior = Infer.bugs("""
                asia ~ dbern(0.01); smoker ~ dbern(0.5)
                tb ~ dbern(ifelse(asia, 0.05, 0.01)); cancer ~ dbern(0.01 + 0.09 * smoker); bronchitis ~ dbern(0.3 + 0.3 * smoker)
                either <- max(tb, cancer)
                xray ~ dbern(ifelse(either, 0.98, 0.05)); breathless ~ dbern(table[either + 1, bronchitis + 1])
                """, "{\"breathless\": 1, \"table\": [[0.1, 0.8], [0.7, 0.9]]}");
        double[] exact = enumerate(
                7,
                v -> chance(v[0], 0.01)
                        * 0.5
                        * chance(v[2], 0.01 + 0.04 * v[0])
                        * chance(v[3], 0.01 + 0.09 * v[1])
                        * chance(v[4], 0.3 + 0.3 * v[1])
                        * (v[5] == (v[2] | v[3]) ? 1 : 0)
                        * chance(v[6], 0.05 + 0.93 * v[5])
                        * new double[] {0.1, 0.8, 0.7, 0.9}[2 * v[5] + v[4]]);
        assertThat(posterior.logEvidence()).isCloseTo(exact[0], within(1e-12));
        assertThat(Arrays.stream(ASIA)
                        .mapToDouble(name -> posterior.of(name).probability(1))
                        .toArray())
                .containsExactly(Arrays.copyOfRange(exact, 1, 6), within(1e-12));
        assertThat(posterior.of("xray").probability(1)).isCloseTo(exact[7], within(1e-12));
        assertThat(posterior.of("either").probability(1)).isCloseTo(exact[6], within(0.015));
    }

    @Test
    void aParityCheckCodeMatchesEnumerationAndLoopyPropagationComesClose() {
        int[][] checks = {{0, 1, 2, 4}, {0, 1, 3, 5}, {0, 2, 3, 6}};
        double[] received = {0.9, -0.2, 0.1, 0.6, 1.2, 0.8, 0.1};
        Model model = new Model();
        Plate places = model.plate("place", 7);
        Real bit = model.variable("bit", bernoulli(Real.of(0.5)), places);
        model.observe(model.variable("received", gaussian(bit, Real.of(4)), places), received);
        for (int check = 0; check < 3; check++) {
            Real parity = Real.sum(Arrays.stream(checks[check])
                            .mapToObj(place -> bit.at(places, place))
                            .toList())
                    .modulo(2);
            model.observe(model.variable("check " + check, bernoulli(parity)), 0);
        }
        double[] exact = enumerate(
                7,
                v -> Arrays.stream(checks)
                                .anyMatch(check -> Arrays.stream(check)
                                                        .map(place -> v[place])
                                                        .sum()
                                                % 2
                                        == 1)
                        ? 0
                        : Math.exp(IntStream.range(0, 7)
                                .mapToDouble(i -> Math.log(0.5) + Infer.logNormal(received[i], v[i], 4))
                                .sum()));
        Posterior posterior = model.infer();
        assertThat(posterior.logEvidence()).isCloseTo(exact[0], within(1e-12));
        assertThat(posterior.of(bit).means()).containsExactly(Arrays.copyOfRange(exact, 1, 8), within(1e-12));
        double[][] words = posterior.draws(50, "bit").get("bit");
        IntStream.range(0, 50)
                .forEach(draw -> assertThat(Arrays.stream(checks[2])
                                        .mapToDouble(place -> words[place][draw])
                                        .sum()
                                % 2)
                        .isZero());
        Posterior loopy = model.infer(InferOptions.defaults().withLoopy(true));
        assertThat(loopy.isBound()).isFalse();
        assertThat(loopy.of(bit).means()).containsExactly(Arrays.copyOfRange(exact, 1, 8), within(0.2));
    }

    private static Real chain(Model model, String name, Plate time, Plate states) {
        Plate from = model.plate("from", 2);
        Vector moves = model.data("moves of " + name, new double[] {0.8, 0.2, 0.3, 0.7}, from, states)
                .along(states);
        return model.chain(
                        name,
                        time,
                        categorical(moves.at(from, 0)),
                        before -> categorical(moves.at(from, before.value())))
                .value();
    }

    private static double path(int[] v, int from, int steps) {
        return IntStream.range(from, from + steps)
                .mapToDouble(t -> chance(v[t], t > from && v[t - 1] == 1 ? 0.7 : 0.2))
                .reduce(1, (a, b) -> a * b);
    }

    @Property(tries = 8, seed = "2")
    void aChainIsKeptWholeWithoutAsking(@ForAll long seed) {
        double[] y = new Randomness(seed).normals(9);
        Model model = new Model();
        Plate time = model.plate("time", 9);
        model.observe(
                model.variable("y", gaussian(chain(model, "z", time, model.plate("state", 2)), Real.of(2)), time), y);
        double[] exact = enumerate(
                9,
                v -> path(v, 0, 9)
                        * Math.exp(IntStream.range(0, 9)
                                .mapToDouble(t -> Infer.logNormal(y[t], v[t], 2))
                                .sum()));
        Posterior whole = model.infer();
        assertThat(SolvedPosterior.of(whole).summaries().solution().compiled().order())
                .singleElement()
                .isInstanceOf(Chains.class);
        assertThat(whole.logEvidence()).isCloseTo(exact[0], within(1e-10));
        assertThat(whole.of("z").means()).containsExactly(Arrays.copyOfRange(exact, 1, 10), within(1e-10));
        double[][] paths = whole.draws(4000, "z").get("z");
        double both = enumerate(
                9,
                v -> v[3]
                        * v[4]
                        * path(v, 0, 9)
                        * Math.exp(IntStream.range(0, 9)
                                .mapToDouble(t -> Infer.logNormal(y[t], v[t], 2))
                                .sum()))[0];
        assertThat(Vectors.dot(paths[3], paths[4]) / 4000).isCloseTo(Math.exp(both - exact[0]), within(0.03));
        assertThat(model.infer(EXACT.withFactorized(true)).objective())
                .isLessThan(exact[0])
                .isGreaterThan(exact[0] - 2);
    }

    /** The first case of structured message passing: the edges that are cut join two trees. */
    @Property(tries = 8, seed = "3")
    void twoChainsThatAreCutApartLieBetweenFactorizedAndExact(@ForAll long seed) {
        double[] y = Vectors.along(Vectors.filled(5, 1), 1, new Randomness(seed).normals(5));
        Model model = new Model();
        Plate time = model.plate("time", 5);
        Plate states = model.plate("state", 2);
        model.observe(
                model.variable(
                        "y",
                        gaussian(
                                chain(model, "a", time, states)
                                        .plus(chain(model, "b", time, states).times(1.5)),
                                Real.of(2)),
                        time),
                y);
        double exact = enumerate(
                10,
                v -> path(v, 0, 5)
                        * path(v, 5, 5)
                        * Math.exp(IntStream.range(0, 5)
                                .mapToDouble(t -> Infer.logNormal(y[t], v[t] + 1.5 * v[5 + t], 2))
                                .sum()))[0];
        assertOrdered(model, exact);
    }

    /** The second case: the edges that are cut lie inside one tree. */
    @Property(tries = 5, seed = "4")
    void aChainWithCutShortcutsReachesTheBestBoundOfAnyChain(@ForAll long seed) {
        double[] y = new Randomness(seed).normals(3);
        Model model = new Model();
        Plate time = model.plate("time", 5);
        Plate pairs = model.plate("pair", 3);
        Real z = chain(model, "z", time, model.plate("state", 2));
        model.observe(
                model.variable(
                        "y",
                        gaussian(
                                z.at(time, pairs.index())
                                        .minus(z.at(time, pairs.index().plus(2))),
                                Real.of(2)),
                        pairs),
                y);
        ToDoubleFunction<int[]> joint = v -> path(v, 0, 5)
                * Math.exp(IntStream.range(0, 3)
                        .mapToDouble(t -> Infer.logNormal(y[t], v[t] - v[t + 2], 2))
                        .sum());
        assertThat(assertOrdered(model, enumerate(5, joint)[0])).isCloseTo(bestChain(joint), within(1e-5));
    }

    /** Climbs the bound over the nine probabilities of a chain of five bits, one at a time. */
    private static double bestChain(ToDoubleFunction<int[]> joint) {
        double[] odds = new double[9];
        DoubleSupplier bound = () -> IntStream.range(0, 32)
                .mapToDouble(pattern -> {
                    int[] v =
                            IntStream.range(0, 5).map(bit -> pattern >> bit & 1).toArray();
                    double q = IntStream.range(0, 5)
                            .mapToDouble(t -> chance(v[t], Logistic.cdf(odds[t == 0 ? 0 : 2 * t - 1 + v[t - 1]])))
                            .reduce(1, (a, b) -> a * b);
                    return q * Math.log(joint.applyAsDouble(v) / q);
                })
                .sum();
        double best = bound.getAsDouble();
        double[] steps = Vectors.filled(9, 0.5);
        for (int move = 0; move < 1500; move++) {
            odds[move % 9] += steps[move % 9];
            double reached = bound.getAsDouble();
            odds[move % 9] -= reached > best ? 0 : steps[move % 9];
            steps[move % 9] *= reached > best ? 2 : -0.6;
            best = Math.max(best, reached);
        }
        return best;
    }

    private static double assertOrdered(Model model, double exact) {
        Posterior structured = model.infer(EXACT.withRule("y", FactorRule.VMP));
        assertThat(structured.outcome().converged()).isTrue();
        assertThat(model.infer().objective()).isCloseTo(exact, within(1e-10));
        assertThat(structured.objective())
                .isBetween(model.infer(EXACT.withFactorized(true)).objective() - 1e-9, exact);
        return structured.objective();
    }

    @Test
    void anUnknownCountIsSummedOver() {
        Posterior posterior = Infer.bugs("n ~ dpois(6) T(0, 60); y ~ dbin(0.25, n)", "y = 2");
        assertThat(Infer.mean(posterior, "n")).isCloseTo(2 + 4.5, within(1e-9));
        assertThat(posterior.logEvidence()).isCloseTo(-1.5 + Math.log(1.5 * 1.5 / 2), within(1e-9));
    }
}
