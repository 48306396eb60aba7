package org.missive.regression.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.math.Randomness;
import org.missive.regression.Family;
import org.missive.regression.internal.variable.Moments;

class FamiliesSimulationTest {
    @Test
    void drawsHaveTheirFamilysMeanAndVariance() {
        for (Family name : List.of(
                Family.GAUSSIAN, Family.BINOMIAL, Family.POISSON, Family.NEGBINOMIAL, Family.GAMMA, Family.STUDENT)) {
            FamilyAndLink likelihood = FamilyAndLink.of(name, null);
            Density density = likelihood.anyDensity();
            Row row = new Row();
            row.trials = likelihood.hasTrials() ? 7 : 1;
            Randomness random = new Randomness(1);
            Moments drawn = Moments.of(
                    DoubleStream.generate(() -> likelihood.family().simulate(density, 0.8, row.trials, random))
                            .limit(10_000)
                            .toArray());
            double sd = Math.sqrt(density.variance(row, 0.8));
            assertThat(drawn.mean()).as(name.name()).isCloseTo(row.trials * density.mean(0.8), within(0.04 * sd));
            assertThat(drawn.sd()).as(name.name()).isCloseTo(sd, withinPercentage(5));
        }
    }
}
