package org.missive.data.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.util.Workers;

class TableReaderTest {
    private static Frame read(String text, int threads) {
        return TableReader.of(Source.of("t.csv", new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8))))
                .on(new Workers(threads))
                .read();
    }

    @Test
    void readsQuotesMissingValuesAndLineNumbers() {
        Frame frame = read("a,b\r\n1.5,\"x,\"\"y\"\"\nz\"\r\n\r\nNA,w\r\n-2e3,", 1);
        assertThat(((Column.Numbers) frame.column("a", "")).values()).containsExactly(1.5, Double.NaN, -2000);
        assertThat(frame.column("b", "").labels().levels()).containsExactly("x,\"y\"\nz", "w");
        assertThat(frame.column("b", "").isMissing(2)).isTrue();
        assertThat(frame.place(1)).isEqualTo("t.csv, line 5");
    }

    @Property(tries = 4, seed = "1")
    void largeFilesReadExactlyOnAnyNumberOfThreads(@ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int threads) {
        Random random = new Random(seed);
        double[] values = random.doubles(60_000, -50, 50)
                .map(v -> random.nextBoolean() ? v : Math.rint(v * 1e4) / 1e4)
                .toArray();
        Frame frame = read(
                IntStream.range(0, values.length)
                        .mapToObj(i -> values[i] + ",\"g\n" + i % 900 + "\"")
                        .collect(Collectors.joining("\n", "x,g\n", "")),
                threads);
        assertThat(((Column.Numbers) frame.column("x", "")).values()).isEqualTo(values);
        assertThat(frame.column("g", "").labels().codes())
                .isEqualTo(IntStream.range(0, values.length).map(i -> i % 900).toArray());
    }

    @Test
    void aRaggedRowIsReportedWithItsLine() {
        assertThatThrownBy(() -> read("a,b\n1,2\n1,2,3\n", 1))
                .hasMessageContaining("t.csv, line 3: it has 3 fields but the header has 2");
    }
}
