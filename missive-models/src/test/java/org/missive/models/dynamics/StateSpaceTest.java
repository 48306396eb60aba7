package org.missive.models.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;

class StateSpaceTest {
    private static final double[][] IDENTITY = {{1, 0}, {0, 1}};
    private static final double[][] STATE_NOISE = {{3, 0.1}, {0.1, 2}};
    private static final double[][] NOISE = {{10, 2}, {2, 20}};
    private static final double[] START = {5, -5};

    private static double[][] rotation(double angle) {
        return new double[][] {{Math.cos(angle), -Math.sin(angle)}, {Math.sin(angle), Math.cos(angle)}};
    }

    private static StateSpace rotating() {
        return StateSpace.of(rotation(Math.PI / 8), IDENTITY)
                .withObservationNoise(NOISE)
                .withStart(START, new double[][] {{100, 0}, {0, 100}});
    }

    private static double[][] simulate(int steps, long seed) {
        Randomness random = new Randomness(seed);
        RealMatrix turn = new Array2DRowRealMatrix(rotation(Math.PI / 8));
        double[] state = START;
        double[][] rows = new double[steps][];
        for (int t = 0; t < steps; t++) {
            state = Vectors.along(turn.operate(state), 1, draw(STATE_NOISE, random));
            rows[t] = Vectors.along(state, 1, draw(NOISE, random));
        }
        return rows;
    }

    private static double[] draw(double[][] covariance, Randomness random) {
        return Cholesky.of(Stream.of(covariance).flatMapToDouble(Arrays::stream).toArray())
                .timesLower(random.normals(2));
    }

    @Property(tries = 15, seed = "1")
    void smootherAndFilterEqualADenseSolve(@ForAll @IntRange(min = 3, max = 12) int steps, @ForAll long seed) {
        double[][] rows = simulate(steps, seed);
        rows[1][0] = Double.NaN;
        Arrays.fill(rows[2], Double.NaN);
        RealMatrix turn = new Array2DRowRealMatrix(rotation(Math.PI / 8));
        RealMatrix prior = new Array2DRowRealMatrix(2 * steps, 2 * steps);
        RealMatrix noise = prior.copy();
        RealVector mean = new ArrayRealVector(2 * steps);
        RealMatrix own = new Array2DRowRealMatrix(IDENTITY).scalarMultiply(100);
        for (int t = 0; t < steps; t++) {
            own = sandwich(turn, own).add(new Array2DRowRealMatrix(STATE_NOISE));
            mean.setSubVector(2 * t, turn.power(t + 1).operate(new ArrayRealVector(START)));
            noise.setSubMatrix(NOISE, 2 * t, 2 * t);
            for (int later = t; later < steps; later++) {
                RealMatrix cross = turn.power(later - t).multiply(own);
                prior.setSubMatrix(cross.getData(), 2 * later, 2 * t);
                prior.setSubMatrix(cross.transpose().getData(), 2 * t, 2 * later);
            }
        }
        double[] all = Stream.of(rows).flatMapToDouble(Arrays::stream).toArray();
        int[] seen = IntStream.range(0, all.length)
                .filter(k -> !Double.isNaN(all[k]))
                .toArray();
        RealMatrix picker = MatrixUtils.createRealIdentityMatrix(all.length)
                .getSubMatrix(seen, IntStream.range(0, all.length).toArray());
        RealMatrix total = sandwich(picker, prior.add(noise));
        RealVector error = new ArrayRealVector(
                        Arrays.stream(seen).mapToDouble(k -> all[k]).toArray())
                .subtract(picker.operate(mean));
        RealMatrix gain = prior.multiplyTransposed(picker).multiply(MatrixUtils.inverse(total));
        double exact = 0.5
                * (seen.length * Normal.LOG_TWO_PI
                        + Math.log(new LUDecomposition(total).getDeterminant())
                        + error.dotProduct(MatrixUtils.inverse(total).operate(error)));
        RealVector means = mean.add(gain.operate(error));
        RealMatrix covariance = prior.subtract(gain.multiply(picker).multiply(prior));

        StatePath smoothed = rotating().withStateNoise(STATE_NOISE).smooth(rows);
        StatePath filtered = rotating().withStateNoise(STATE_NOISE).filter(rows);
        assertThat(smoothed.freeEnergy()).isCloseTo(exact, within(1e-9));
        assertThat(filtered.freeEnergy()).isCloseTo(exact, within(1e-9));
        for (int t = 0; t < steps; t++) {
            assertThat(smoothed.states().get(t).mean())
                    .containsExactly(means.getSubVector(2 * t, 2).toArray(), within(1e-9));
            assertThat(smoothed.states().get(t).covariance()[1])
                    .containsExactly(
                            covariance
                                    .getRowVector(2 * t + 1)
                                    .getSubVector(2 * t, 2)
                                    .toArray(),
                            within(1e-9));
        }
        assertThat(filtered.forecast(2).get(1).covariance()[0])
                .containsExactly(smoothed.forecast(2).get(1).covariance()[0], within(1e-9));
    }

    /** Şenöz (2022) has 580.7, 586.2 and 617.5, and 583.7 with EM, on a series that is not published. */
    @Test
    void freeEnergiesAreOrderedOnTheRotatingModel() {
        double[][] rows = simulate(100, 1);
        StateSpace wishart = rotating().withStateNoisePrior(2, new double[][] {{10, 0}, {0, 10}});
        double exact = rotating().withStateNoise(STATE_NOISE).smooth(rows).freeEnergy();
        double structured = wishart.smooth(rows).freeEnergy();
        double naive =
                wishart.withFactorization(Factorization.MEAN_FIELD).smooth(rows).freeEnergy();
        StatePath em = wishart.withLearnedStart()
                .withLearnedTransition(StateSpaceTest::rotation, -Math.PI, Math.PI)
                .smooth(rows);
        assertThat(exact).isBetween(550.0, 620.0).isLessThan(structured);
        assertThat(naive - structured).isBetween(15.0, 60.0);
        assertThat(em.freeEnergy()).isLessThan(structured);
        assertThat(em.outcome().converged()).isTrue();
        assertThat(Math.acos(em.model().transition()[0][0])).isCloseTo(Math.PI / 8, within(0.05));
    }

    @Test
    void everythingIsLearnedThroughMissingEntries() {
        double[][] rows = simulate(2000, 2);
        for (int t = 0; t < rows.length; t += 5) {
            rows[t][t % 2] = Double.NaN;
        }
        StatePath path = StateSpace.localLevels(2).withLearnedTransition().smooth(rows);
        assertThat(path.outcome().converged()).isTrue();
        assertThat(path.model().transition()[1]).containsExactly(rotation(Math.PI / 8)[1], within(0.02));
        assertThat(path.model().observationNoise().orElseThrow()[1]).containsExactly(NOISE[1], within(2.0));
        assertThat(path.model().stateNoise().orElseThrow()[0]).containsExactly(STATE_NOISE[0], within(1.2));
    }

    @Test
    void badMatricesAreRefused() {
        assertThatThrownBy(() -> rotating().withStateNoise(new double[][] {{1, 2}, {2, 1}}))
                .hasMessageContaining("positive definite");
        assertThatThrownBy(() -> StateSpace.of(IDENTITY, new double[][] {{1}})).hasMessageContaining("1 row of 2");
        assertThatThrownBy(() -> rotating().smooth(new double[][] {{1}})).hasMessageContaining("2 values");
        assertThatThrownBy(() -> rotating().start()).hasMessageContaining("give the first rows");
    }

    private static RealMatrix sandwich(RealMatrix outer, RealMatrix inner) {
        return outer.multiply(inner).multiplyTransposed(outer);
    }
}
