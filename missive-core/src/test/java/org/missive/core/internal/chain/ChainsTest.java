package org.missive.core.internal.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;

class ChainsTest {
    @Property(tries = 60, seed = "1")
    void aBandedBeliefEqualsADenseSolve(
            @ForAll @IntRange(min = 1, max = 25) int size,
            @ForAll @IntRange(max = 6) int bandwidth,
            @ForAll long seed) {
        Random random = new Random(seed);
        BandedNode node = new BandedNode(size, bandwidth);
        BandedNode.Inbox inbox = node.emptyInbox();
        double[] dense = new double[size * size];
        double[] shift = random.doubles(size, -3, 3).toArray();
        for (int i = 0; i < size; i++) {
            inbox.addShift(i, shift[i]);
            for (int j = i; j < Math.min(size, i + bandwidth + 1); j++) {
                dense[i * size + j] = random.nextDouble(-1, 1) + (i == j ? 2 * bandwidth + 1.1 : 0);
                inbox.addPrecision(j, i, dense[i * size + j]);
            }
        }
        Matrices.mirror(dense, size);
        Cholesky factor = Cholesky.of(dense);
        double[] inverse = factor.inverse();
        BandedGaussian belief = node.belief(inbox);
        assertThat(belief.means(0, size)).containsExactly(factor.solve(shift), within(1e-11));
        assertThat(belief.logDeterminant()).isCloseTo(factor.logDeterminant(), within(1e-10));
        for (int i = 0; i < size; i++) {
            for (int j = Math.max(0, i - bandwidth); j <= i; j++) {
                assertThat(belief.covariance(i, j)).isCloseTo(inverse[i * size + j], within(1e-11));
            }
        }
    }

    @Test
    void anImproperSumIsRefused() {
        BandedNode node = new BandedNode(3, 1);
        assertThatThrownBy(() -> node.belief(node.emptyInbox())).isInstanceOf(NotPositiveDefiniteException.class);
    }

    @Property(tries = 60, seed = "2")
    void aMarkovBeliefEqualsEnumeration(
            @ForAll @IntRange(min = 1, max = 3) int states,
            @ForAll @IntRange(min = 1, max = 4) int first,
            @ForAll boolean extreme,
            @ForAll long seed) {
        Random random = new Random(seed);
        MarkovNode node = new MarkovNode(states, first, 2);
        MarkovNode.Inbox inbox = node.emptyInbox();
        for (double[] weights : List.of(inbox.initial, inbox.transition, inbox.evidence)) {
            Arrays.setAll(weights, i -> (extreme ? 1500 : 1) * random.nextGaussian());
        }
        inbox.addTransition(states - 1, 0, states > 1 ? Double.NEGATIVE_INFINITY : 0);
        int steps = node.steps();
        double[] logs = new double[(int) Math.pow(states, steps)];
        for (int path = 0; path < logs.length; path++) {
            for (int t = 0; t < steps; t++) {
                int state = digit(path, t, states);
                logs[path] += inbox.evidence[t * states + state]
                        + (t == 0 || t == first
                                ? inbox.initial[state]
                                : inbox.transition[digit(path, t - 1, states) * states + state]);
            }
        }
        double top = Arrays.stream(logs).max().orElseThrow();
        double logTotal = top
                + Math.log(Arrays.stream(logs).map(log -> Math.exp(log - top)).sum());
        double[] last = new double[steps];
        double entropy = 0;
        double moves = 0;
        for (int path = 0; path < logs.length; path++) {
            double chance = Math.exp(logs[path] - logTotal);
            entropy -= chance > 0 ? chance * Math.log(chance) : 0;
            for (int t = 0; t < steps; t++) {
                boolean there = digit(path, t, states) == states - 1;
                last[t] += there ? chance : 0;
                moves += there && t > 0 && t != first && digit(path, t - 1, states) == 0 ? chance : 0;
            }
        }
        MarkovBelief belief = node.belief(inbox);
        assertThat(belief.logNormalizer()).isCloseTo(logTotal, within(1e-8));
        assertThat(belief.entropy()).isCloseTo(entropy, within(1e-7));
        assertThat(belief.transitions(0, states - 1)).isCloseTo(moves, within(1e-9));
        MarkovBelief mode = node.mode(inbox);
        int best = 0;
        for (int t = steps - 1; t >= 0; t--) {
            assertThat(belief.probability(t, states - 1)).isCloseTo(last[t], within(1e-9));
            best *= states;
            for (int k = 0; k < states; k++) {
                best += k * (int) mode.probability(t, k);
            }
        }
        assertThat(logs[best]).isEqualTo(top);
        assertThat(mode.logNormalizer()).isCloseTo(top, within(1e-8));
    }

    private static int digit(int path, int step, int states) {
        return path / (int) Math.pow(states, step) % states;
    }

    @Property(tries = 60, seed = "3")
    void aWalkEqualsItsBand(@ForAll @IntRange(max = 12) int steps, @ForAll boolean factorized, @ForAll long seed) {
        Random random = new Random(seed);
        WalkNode walk = new WalkNode(steps, factorized);
        BandedNode band = new BandedNode(steps + 1, 1).factorized(factorized ? 1 : steps + 1);
        WalkNode.Inbox toWalk = walk.emptyInbox();
        BandedNode.Inbox toBand = band.emptyInbox();
        for (int i = 0; i <= steps; i++) {
            double shift = random.nextGaussian();
            double precision = i == 0 || random.nextBoolean() ? random.nextDouble(0.1, 3) : 0;
            toWalk.addSite(i, shift, precision);
            toBand.addSite(i, shift, precision);
        }
        for (int i = 0; i < steps; i++) {
            double precision = random.nextDouble(0.1, 3);
            toWalk.addStep(i, precision);
            toBand.addBlock(i, precision, new double[] {1, -1, -1, 1});
        }
        WalkBelief found = walk.belief(toWalk);
        BandedGaussian expected = band.belief(toBand);
        assertThat(found.means(0, steps + 1)).containsExactly(expected.means(0, steps + 1), within(1e-10));
        assertThat(found.entropy()).isCloseTo(expected.entropy(), within(1e-10));
        for (int i = 0; i < steps; i++) {
            double[] moment = new double[4];
            expected.addSecondMoment(i, 1, moment);
            assertThat(found.variance(i)).isCloseTo(expected.variance(i), within(1e-10));
            assertThat(found.squaredStep(i)).isCloseTo(moment[0] - 2 * moment[1] + moment[3], within(1e-9));
        }
    }

    @Test
    void aStiffWalkKeepsItsDigits() {
        WalkNode walk = new WalkNode(1, false);
        WalkNode.Inbox inbox = walk.emptyInbox();
        inbox.addSite(0, 0, 1);
        inbox.addSite(1, 6, 1);
        inbox.addStep(0, 1e30);
        WalkBelief belief = walk.belief(inbox);
        assertThat(belief.mean(0)).isCloseTo(3, within(1e-14));
        assertThat(belief.variance(1)).isCloseTo(0.5, within(1e-15));
        assertThat(belief.squaredStep(0)).isLessThan(1e-29);
    }
}
