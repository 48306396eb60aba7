package org.missive.core.internal.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.method.Run;

class SweepsTest {
    private static final Slot<Double> PLACE = () -> 5.0;
    private static final Sweeps.Goal GOAL = new Sweeps.Goal(1e-8, 5000, Progress.SILENT);

    /** Climbs −x² by steps of a given share of the way to the top. */
    private record Parabola(double share, boolean bounded) implements Schedule {
        @Override
        public void sweep(State state, double length) {
            state.set(PLACE, state.get(PLACE) * (1 - share * length));
        }

        @Override
        public double objective(State state) {
            return -state.get(PLACE) * state.get(PLACE);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5, 0.01, 3.3})
    void endsWithinTheToleranceOfTheTopWhetherStepsCrawlOrOvershoot(double share) {
        Run run = Sweeps.run(new Parabola(share, true), new State(), GOAL);
        assertThat(run.outcome().converged()).isTrue();
        assertThat(run.objective()).isGreaterThan(-1e-7);
        for (int i = 1; i < run.trace().size(); i++) {
            assertThat(run.trace().get(i)).isGreaterThan(run.trace().get(i - 1) - 1e-8);
        }
    }

    @Test
    void saysWhenItRanOutOfSweeps() {
        Run run = Sweeps.run(new Parabola(0.01, false), new State(), new Sweeps.Goal(1e-8, 7, Progress.SILENT));
        assertThat(run.outcome()).isInstanceOf(Outcome.NotConverged.class);
        assertThat(run.trace()).hasSize(7);
    }

    @Test
    void stopsWhenInterrupted() {
        Sweeps.Goal goal = new Sweeps.Goal(
                1e-8, 100, (stage, done) -> Thread.currentThread().interrupt());
        assertThatThrownBy(() -> Sweeps.run(new Parabola(0.01, true), new State(), goal))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }
}
