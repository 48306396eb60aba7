package org.missive.data.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Workers;
import org.missive.data.ReadOptions;
import org.missive.data.internal.csv.RowStream;

class ReaderPropertiesTest {
    private static final List<String> PIECES = List.of(
            ",",
            ",",
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\n",
            "\n",
            "\r",
            "\r\n",
            "\"",
            "\"\"",
            "1",
            "23",
            "4.5",
            ".",
            "-",
            "e",
            "%",
            "$",
            "(",
            ")",
            "x",
            "y",
            "NA",
            "T",
            "F",
            "é",
            "\0",
            "\uFEFF",
            "sep=",
            "\\",
            "# ",
            "1,234",
            "01/02/2024",
            "2024-02-30",
            "12:30",
            "|",
            "Inf",
            "1e999",
            "9007199254740993");

    /** Reads, and uses every column. Anything but a clear error fails the test. */
    private static void endsInATableOrAClearError(byte[] bytes) {
        try {
            Frame frame = Tables.reader(bytes).read();
            assertThat(Tables.reader(bytes).verbatim().read().rows()).isEqualTo(frame.rows());
            IntStream.range(0, frame.rows())
                    .forEach(row -> assertThat(frame.place(row)).startsWith("t.csv, "));
            frame.names()
                    .forEach(name -> assertThat(frame.column(name, name).size()).isEqualTo(frame.rows()));
            frame.notes(frame.names());
            Tables.show(frame);
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("t.csv").hasMessageContaining("; ");
        }
    }

    @Property(tries = 3000, seed = "1")
    void anyTextEndsInATableOrAClearError(@ForAll long seed, @ForAll @IntRange(max = 30) int length) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(random.nextBoolean() ? "a,b\n1,2\n" : random.nextBoolean() ? "a\n" : "");
        random.ints(length, 0, PIECES.size()).forEach(k -> text.append(PIECES.get(k)));
        byte[] bytes =
                text.toString().getBytes(random.nextInt(5) == 0 ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8);
        endsInATableOrAClearError(bytes);
        try {
            RowStream stream =
                    RowStream.open("t.csv", new ByteArrayInputStream(bytes), ReadOptions.defaults(), List.of());
            Schema schema = stream.inferSchema(stream.names(), 2);
            for (RowStream.Batch batch = stream.next(schema, 1, 2); batch != null; batch = stream.next(schema, 1, 2)) {
                assertThat(batch.rows().rows() + batch.malformed().size()).isPositive();
            }
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("t.csv");
        }
    }

    @Property(tries = 300, seed = "1")
    void aDamagedBinaryFileEndsInATableOrAClearError(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] bytes = BinaryFormatsTest.fixture(
                List.of("types.xlsx", "types.parquet", "zstd.parquet").get(random.nextInt(3)));
        for (int change = random.nextInt(3); change >= 0; change--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        endsInATableOrAClearError(random.nextInt(8) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
    }

    /** The tables span several blocks, so that quotes and line ends fall on the cuts. */
    @Property(tries = 12, seed = "1")
    void whatIsWrittenInAnyDialectIsReadBack(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int threads) {
        Random random = new Random(seed);
        String separator = List.of(",", ";", "\t", "|", " ").get(random.nextInt(5));
        String end = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
        char mark = separator.equals(",") || random.nextBoolean() ? '.' : ',';
        List<String> words = List.of("plain", "a,b", "c;d", "say \"hi\"", "two\nlines", "tab\there", "Zoë 北京");
        double[] values = random.doubles(30_000)
                .map(v -> Math.rint((v - 0.5) * 1e6) / 100 + 0.0)
                .toArray();
        String[] labels =
                random.ints(values.length, 0, words.size()).mapToObj(words::get).toArray(String[]::new);
        StringBuilder text = new StringBuilder("g" + separator + "x" + end);
        for (int row = 0; row < values.length; row++) {
            text.append('"'
                    + labels[row].replace("\"", "\"\"").replace("\n", end)
                    + '"'
                    + separator
                    + Double.toString(values[row]).replace('.', mark)
                    + end);
        }
        byte[] bytes =
                text.toString().getBytes(random.nextBoolean() ? StandardCharsets.UTF_8 : StandardCharsets.UTF_16);
        Frame frame = Tables.reader(bytes).on(new Workers(threads)).read();
        Column.Labels read = frame.column("g", "g").labels();
        assertThat(frame.numbers("x", "x")).isEqualTo(values);
        assertThat(Arrays.stream(read.codes()).mapToObj(read.levels()::get).toArray())
                .isEqualTo(labels);
        long breaks = Arrays.stream(labels)
                .limit(labels.length - 1)
                .filter(label -> label.contains("\n"))
                .count();
        assertThat(frame.place(values.length - 1)).endsWith("line " + (values.length + 1 + breaks));
    }
}
