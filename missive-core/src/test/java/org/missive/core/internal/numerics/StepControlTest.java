package org.missive.core.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StepControlTest {
    @Test
    void rejectionsEndInAStall() {
        StepControl control = new StepControl(StepControl.SHORTEST);
        int rejections = 0;
        for (; !control.hasStalled(); rejections++) {
            control.reject();
        }
        assertThat(rejections).isEqualTo(14);
    }

    @Test
    void theLengthRecoversButNeverPassesAFullStep() {
        StepControl guarded = new StepControl(StepControl.SHORTEST);
        StepControl free = new StepControl(StepControl.SHORTEST);
        List.of(guarded, free).forEach(StepControl::reject);
        guarded.accept(StepControl.Guard.BOUND);
        free.accept(StepControl.Guard.NONE);
        assertThat(free.length()).isStrictlyBetween(0.5, guarded.length());
        IntStream.range(0, 20).forEach(step -> free.accept(StepControl.Guard.NONE));
        assertThat(free.length()).isEqualTo(1);
    }

    /** Full steps of x ← −3x diverge, and any share of them below one half converges. */
    @Test
    void dampingTamesADivergentOscillation() {
        StepControl control = new StepControl(StepControl.SHORTEST);
        double x = 1;
        for (int step = 0; step < 60; step++) {
            double next = x - 4 * control.length() * x;
            if (next * x < 0) {
                control.damp(0.05);
            } else {
                control.accept(StepControl.Guard.NONE);
            }
            x = next;
        }
        assertThat(x).isCloseTo(0, within(1e-12));
        assertThat(control.hasStalled()).isFalse();
    }

    @Test
    void progressIsGeometricAndStaysInRange() {
        assertThat(StepControl.progress(1, 1e-3, 1e-6)).isCloseTo(0.5, within(1e-12));
        assertThat(StepControl.progress(1, 0, 1e-6)).isEqualTo(1);
        assertThat(StepControl.progress(0, Double.POSITIVE_INFINITY, 1e-6)).isZero();
    }
}
