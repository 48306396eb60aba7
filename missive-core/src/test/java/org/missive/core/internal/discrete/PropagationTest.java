package org.missive.core.internal.discrete;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.Outcome;

class PropagationTest {
    private static final int TUBERCULOSIS = 1;
    private static final int CANCER = 3;
    private static final int BRONCHITIS = 4;
    private static final int DYSPNOEA = 7;

    /** Lauritzen and Spiegelhalter's (1988) chest clinic; value 0 is "yes". */
    private static LogTables asia() {
        int[][] scopes = {{0}, {0, 1}, {2}, {2, 3}, {2, 4}, {1, 3, 5}, {5, 6}, {5, 4, 7}};
        double[][] yes = {{.01}, {.05, .01}, {.5}, {.1, .01}, {.6, .3}, {1, 1, 1, 0}, {.98, .05}, {.9, .7, .8, .1}};
        LogTables tables = new LogTables(binary(8, List.of(scopes)));
        for (int factor = 0; factor < yes.length; factor++) {
            tables.set(
                    factor,
                    LogTables.log(Arrays.stream(yes[factor])
                            .flatMap(p -> DoubleStream.of(p, 1 - p))
                            .toArray()));
        }
        return tables;
    }

    @Test
    void asiaMatchesEnumerationUnderAnyEvidenceWithOneCompilation() {
        LogTables asia = asia();
        JunctionTree tree = JunctionTree.compile(asia.network());
        assertThat(tree.entries()).isEqualTo(40);
        assertThat(tree.propagate(asia).marginal(DYSPNOEA)[0]).isCloseTo(0.4359706, within(1e-7));
        assertThat(tree.propagate(asia).marginal(CANCER)[0]).isCloseTo(0.055, within(1e-12));
        for (int first = 0; first < 8; first++) {
            for (int second = 0; second < 8; second++) {
                Enumeration.check(tree, asia.copy().observe(first, 0).observe(second, 1));
            }
        }
    }

    @Test
    void loopyPropagationComesCloseOnAsia() {
        LogTables tables = asia().observe(0, 0).observe(DYSPNOEA, 0);
        SumProduct loopy = new SumProduct(tables.network());
        DiscreteBelief belief = loopy.propagate(tables);
        Enumeration truth = Enumeration.of(tables);
        assertThat(loopy.exact()).isFalse();
        assertThat(belief.outcome().converged()).isTrue();
        for (int variable : new int[] {TUBERCULOSIS, CANCER, BRONCHITIS}) {
            assertThat(belief.marginal(variable)).containsExactly(truth.ofVariables()[variable], within(0.02));
        }
        assertThat(belief.logNormalizer()).isCloseTo(truth.logNormalizer(), within(0.02));
    }

    @Test
    void aHammingCodeCorrectsItsWeakestBit() {
        Network code = binary(7, List.of(new int[] {0, 1, 2, 4}, new int[] {1, 2, 3, 5}, new int[] {0, 2, 3, 6}));
        LogTables tables = new LogTables(code);
        for (int check = 0; check < 3; check++) {
            tables.set(
                    check,
                    LogTables.log(IntStream.range(0, 16)
                            .mapToDouble(bits -> 1 - Integer.bitCount(bits) % 2)
                            .toArray()));
        }
        int[] word = {1, 0, 0, 0, 1, 0, 1};
        double[] chanceOfOne = {0.9, 0.7, 0.1, 0.2, 0.9, 0.1, 0.8};
        for (int bit = 0; bit < 7; bit++) {
            tables.addToVariable(bit, LogTables.log(1 - chanceOfOne[bit], chanceOfOne[bit]));
        }
        Enumeration.check(JunctionTree.compile(code), tables);
        DiscreteBelief decoded = new SumProduct(code).propagate(tables);
        for (int bit = 0; bit < 7; bit++) {
            assertThat(decoded.marginal(bit)[word[bit]]).isGreaterThan(0.6);
        }
    }

    @Property(tries = 300, seed = "1")
    void randomNetworksMatchEnumeration(@ForAll long seed) {
        Random random = new Random(seed);
        int[] sizes = random.ints(1 + random.nextInt(8), 1, 4).toArray();
        List<int[]> scopes = new ArrayList<>();
        for (int left = random.nextInt(12); left > 0; left--) {
            scopes.add(
                    random.ints(random.nextInt(4), 0, sizes.length).distinct().toArray());
        }
        Network network = new Network(sizes, scopes);
        JunctionTree tree = JunctionTree.compile(network);
        Enumeration.check(tree, randomTables(network, random));
        Enumeration.check(tree, randomTables(network, random));
    }

    @Property(tries = 200, seed = "2")
    void oneSweepIsExactOnForests(@ForAll long seed) {
        Random random = new Random(seed);
        int[] sizes = random.ints(8, 1, 4).toArray();
        List<int[]> scopes = new ArrayList<>();
        for (int next = 1; next < 7; next++) {
            int old = random.nextInt(next);
            switch (random.nextInt(4)) {
                case 0 -> scopes.add(new int[] {old});
                case 1 -> scopes.add(new int[] {next, old, ++next});
                default -> scopes.add(new int[] {old, next});
            }
        }
        Collections.shuffle(scopes, random);
        Network network = new Network(sizes, scopes);
        assertThat(network.isForest()).isTrue();
        Enumeration.check(new SumProduct(network), randomTables(network, random));
    }

    /** On a ring with no field, Bethe keeps the larger eigenvalue of the transfer matrix and drops the other. */
    @Test
    void theBetheFreeEnergyOfARingHasItsClosedForm() {
        LogTables ring = couple(
                binary(
                        5,
                        IntStream.range(0, 5)
                                .mapToObj(i -> new int[] {i, (i + 1) % 5})
                                .toList()),
                0.7);
        assertThat(new SumProduct(ring.network()).propagate(ring).logNormalizer())
                .isCloseTo(5 * Math.log(2 * Math.cosh(0.7)), within(1e-10));
        assertThat(JunctionTree.compile(ring.network()).propagate(ring).logNormalizer())
                .isCloseTo(Math.log(Math.pow(2 * Math.cosh(0.7), 5) + Math.pow(2 * Math.sinh(0.7), 5)), within(1e-10));
    }

    @Test
    void messagesThatKeepSwingingAreReported() {
        LogTables frustrated = couple(complete(5), -3).addToVariable(0, new double[] {0.3, 0});
        Outcome outcome = new SumProduct(frustrated.network(), new SumProduct.Settings(3, 1e-10, 0))
                .propagate(frustrated)
                .outcome();
        assertThat(outcome).isInstanceOfSatisfying(Outcome.NotConverged.class, stop -> {
            assertThat(stop.sweeps()).isEqualTo(3);
            assertThat(stop.lastChange()).isGreaterThan(1e-3);
        });
    }

    @Test
    void aWideNetworkIsRefusedWithItsSize() {
        assertThatThrownBy(() -> JunctionTree.compile(complete(40)))
                .isInstanceOf(TooWideException.class)
                .hasMessageContaining("1,099,511,627,776 entries")
                .hasMessageContaining("40 variables");
        assertThat(Propagation.best(complete(40)).exact()).isFalse();
        assertThat(JunctionTree.compile(complete(10), 1024).entries()).isEqualTo(1024);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHundredThousandVariablesWorkAsChainOrStar(boolean chain) {
        int count = 100_000;
        Network network = binary(
                count,
                IntStream.range(1, count)
                        .mapToObj(i -> new int[] {chain ? i - 1 : 0, i})
                        .toList());
        LogTables tables = couple(network, 0.5).observe(0, 0);
        for (Propagation propagation : List.of(JunctionTree.compile(network, 0), new SumProduct(network))) {
            DiscreteBelief belief = propagation.propagate(tables);
            assertThat(belief.logNormalizer()).isCloseTo((count - 1) * Math.log(2 * Math.cosh(0.5)), within(1e-5));
            assertThat(belief.marginal(3)[0])
                    .isCloseTo((1 + Math.pow(Math.tanh(0.5), chain ? 3 : 1)) / 2, within(1e-10));
        }
    }

    private static Network binary(int variables, List<int[]> scopes) {
        return new Network(IntStream.generate(() -> 2).limit(variables).toArray(), scopes);
    }

    private static Network complete(int variables) {
        List<int[]> pairs = new ArrayList<>();
        for (int i = 0; i < variables; i++) {
            for (int j = 0; j < i; j++) {
                pairs.add(new int[] {j, i});
            }
        }
        return binary(variables, pairs);
    }

    private static LogTables couple(Network pairs, double strength) {
        LogTables tables = new LogTables(pairs);
        double[] table = {strength, -strength, -strength, strength};
        IntStream.range(0, pairs.factors()).forEach(factor -> tables.set(factor, table));
        return tables;
    }

    /** Tables with zeros and evidence, and at times a range far beyond that of a double. */
    private static LogTables randomTables(Network network, Random random) {
        double scale = random.nextInt(4) == 0 ? 1000 : 1;
        DoubleSupplier entry = () -> random.nextInt(12) == 0 ? Double.NEGATIVE_INFINITY : scale * random.nextGaussian();
        LogTables tables = new LogTables(network);
        for (int factor = 0; factor < network.factors(); factor++) {
            if (random.nextInt(8) > 0) {
                tables.add(
                        factor,
                        DoubleStream.generate(entry)
                                .limit(network.entries(factor))
                                .toArray());
            }
        }
        int observed = random.nextInt(network.variables());
        int weighted = random.nextInt(network.variables());
        return tables.observe(observed, random.nextInt(network.size(observed)))
                .addToVariable(
                        weighted,
                        DoubleStream.generate(entry)
                                .limit(network.size(weighted))
                                .toArray());
    }
}
