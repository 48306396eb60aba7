package org.missive.core.internal.util;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SortingTest {
    @Property(tries = 60, seed = "1")
    void agreesWithTheComparisonSort(
            @ForAll long seed, @ForAll @IntRange(max = 20_000) int count, @ForAll @IntRange(max = 3) int kind) {
        Random random = new Random(seed);
        double[] values = DoubleStream.generate(random::nextGaussian)
                .map(z -> kind == 0
                        ? z
                        : kind == 1 ? Math.exp(30 * z) : kind == 2 ? Math.abs(Math.rint(z)) : 1.7e308 * Math.tanh(z))
                .limit(count)
                .toArray();
        assertThat(Sorting.sorted(values))
                .isEqualTo(Arrays.stream(values).sorted().toArray());
    }
}
