package org.missive.models.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;

class StateFilterTest {
    private static final Path FIXTURE = Path.of("src/test/resources/org/missive/models/dynamics/state-filter-1.json");

    @TempDir
    Path folder = Path.of("");

    /** Two walks whose steps have variances 1 and 2 and covariance 1, under noises of variance 1, with gaps. */
    private static double[][] walks(int steps) {
        Randomness random = new Randomness(1);
        double[] level = {100, -5};
        double[][] rows = new double[steps][];
        for (int t = 0; t < steps; t++) {
            double shared = random.normal();
            Vectors.addScaled(level, 1, new double[] {shared, shared + random.normal()});
            rows[t] = Vectors.along(level, 1, random.normals(2));
            rows[t][t % 2] = t % 7 == 3 ? Double.NaN : rows[t][t % 2];
        }
        return rows;
    }

    @Test
    void aSavedFilterGoesOnExactlyAndKeepsLearning() {
        double[][] rows = walks(8300);
        StateSpace model = StateSpace.localLevels(2);
        StateFilter whole = model.start(Arrays.copyOf(rows, 20));
        StateFilter broken = model.start(Arrays.copyOf(rows, 20));
        StateSpace earlier = model;
        Path file = folder.resolve("state.json");
        for (int t = 0; t < rows.length; t++) {
            if (Set.of(0, 25, 64, 4096, 4097, 8000, 8299).contains(t)) {
                broken.save(file);
                broken = StateFilter.read(file);
                earlier = t == 8000 ? broken.summary().model() : earlier;
            }
            assertThat(broken.next(rows[t])).isEqualTo(whole.next(rows[t]));
        }
        assertThat(file).content().hasSizeLessThan(5000);
        assertThat(broken.summary().freeEnergy()).isEqualTo(whole.summary().freeEnergy());
        assertThat(broken.summary().outcome().converged()).isTrue();
        StateSpace learned = broken.summary().model();
        assertThat(learned.stateNoise().orElseThrow())
                .isNotEqualTo(earlier.stateNoise().orElseThrow());

        assertThat(learned.stateNoise().orElseThrow()[1]).containsExactly(new double[] {1, 2}, within(0.15));
        assertThat(learned.observationNoise().orElseThrow()[1]).containsExactly(new double[] {0, 1}, within(0.1));
    }

    @Test
    void noStateDependsOnALaterRow() {
        double[][] rows = walks(200);
        StateSpace model = StateSpace.localLevels(2);
        assertThat(model.filter(rows).states().subList(0, 70))
                .isEqualTo(model.filter(Arrays.copyOf(rows, 70)).states());
    }

    @Test
    void jumpsConstantStretchesAndALateSeriesStayFinite() {
        double[][] rows = walks(600);
        for (int t = 0; t < rows.length; t++) {
            rows[t][0] = t < 100 ? 7 : rows[t][0] + (t > 300 ? 50 : 0);
            rows[t][1] = t < 50 ? Double.NaN : rows[t][1];
        }
        StatePath path = StateSpace.localLevels(2).filter(rows);
        assertThat(path.freeEnergy()).isFinite();
        assertThat(path.states())
                .allMatch(state -> state.entry(0).sd() > 0 && state.entry(1).sd() > 0);
        assertThat(path.states().get(597).mean()).containsExactly(rows[597], within(4.0));
    }

    @Test
    void formatOneStillReads() {
        StateFilter fresh = StateSpace.localLevels(2)
                .withObservationNoise(new double[][] {{1, 0}, {0, 1}})
                .start(walks(20));
        double[][] rows = walks(70);
        Stream.of(rows).limit(40).forEach(fresh::next);
        StateFilter filter = StateFilter.read(FIXTURE);
        assertThat(filter.steps()).isEqualTo(40);
        for (double[] row : Arrays.copyOfRange(rows, 40, 70)) {
            assertThat(filter.next(row).mean()).containsExactly(fresh.next(row).mean(), within(0.01));
        }
    }

    @Test
    void badInputIsRefused() {
        StateFilter filter = StateFilter.read(FIXTURE);
        assertThatThrownBy(() -> filter.next(1)).hasMessageContaining("2 values");
        assertThat(filter.steps()).isEqualTo(40);
        assertThatThrownBy(() -> Filter.read(FIXTURE)).hasMessageContaining("several series");
        assertThatThrownBy(
                        () -> StateSpace.localLevels(2).withLearnedTransition().filter(walks(30)))
                .hasMessageContaining("smooth some rows");
    }
}
