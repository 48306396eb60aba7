package org.missive.core.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.missive.core.internal.density.Poisson;
import org.missive.core.internal.density.Row;

class SelfConsistentTest {
    /** Given the moments of cavity × likelihood, by a plain sum, the message must be what they leave of the cavity. */
    @Property(tries = 100, seed = "1")
    void findsTheMessageThatTurnedACavityIntoTheBelief(
            @ForAll @DoubleRange(min = -2, max = 2) double centre,
            @ForAll @DoubleRange(min = 0.2, max = 3) double variance,
            @ForAll @IntRange(max = 8) int count) {
        double[] moments = new double[3];
        for (double x = -20; x < 20; x += 0.005) {
            double height = Math.exp(count * x - Math.exp(x) - 0.5 * (x - centre) * (x - centre) / variance);
            moments[0] += height;
            moments[1] += height * x;
            moments[2] += height * x * x;
        }
        Row row = new Row();
        row.response = count;
        row.mean = moments[1] / moments[0];
        row.variance = moments[2] / moments[0] - row.mean * row.mean;

        new SelfConsistent(new ExpectationPropagation()).apply(new Poisson(), row);

        assertThat(row.precision * row.variance).isCloseTo(1 - row.variance / variance, within(5e-3));
        assertThat(row.slope * Math.sqrt(row.variance))
                .isCloseTo((row.mean - centre) / variance * Math.sqrt(row.variance), within(5e-3));
    }
}
