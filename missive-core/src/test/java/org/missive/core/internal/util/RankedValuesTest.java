package org.missive.core.internal.util;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RankedValuesTest {
    @Property(tries = 60, seed = "1")
    void agreesWithASortOfTheDistinctValues(
            @ForAll long seed, @ForAll @IntRange(max = 20_000) int count, @ForAll @IntRange(max = 4) int kind) {
        Random random = new Random(seed);
        double[] values = DoubleStream.generate(random::nextGaussian)
                .map(z -> switch (kind) {
                    case 0 -> z;
                    case 1 -> Math.exp(30 * z);
                    case 2 -> Math.rint(z);
                    case 3 -> Math.rint(3000 * z) / 7;
                    default -> 1.7e308 * Math.tanh(z);
                })
                .limit(count)
                .toArray();
        RankedValues ranked = new RankedValues(values);
        assertThat(IntStream.range(0, ranked.count()).mapToDouble(ranked::get).toArray())
                .isEqualTo(Arrays.stream(values)
                        .map(value -> value + 0.0)
                        .distinct()
                        .sorted()
                        .toArray());
    }
}
