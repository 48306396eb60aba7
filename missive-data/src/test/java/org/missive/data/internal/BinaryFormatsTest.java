package org.missive.data.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.data.ReadOptions;

/** The files hold made-up values, written by pyarrow 25 and openpyxl 3.1. */
class BinaryFormatsTest {
    private static final String TABLE =
            "y=1.5|_|-0.25 n=1|2000|_ g='a'|'b\nc'|_ ok=TRUE|FALSE|_ day=2024-02-01|_|1969-12-31"
                    + " at=2024-02-01T13:45:30|2024-02-02|_ clock=06:30|23:15|_ price=12.34|_|-0.1";

    static byte[] fixture(String name) throws IOException {
        try (InputStream stream = BinaryFormatsTest.class.getResourceAsStream(name)) {
            return stream.readAllBytes();
        }
    }

    @Test
    void aWorkbookGivesValuesRatherThanWhatItShows() throws IOException {
        TableReader reader = Tables.reader(fixture("types.xlsx"));
        Frame frame = reader.read();
        assertThat(Tables.show(frame)).isEqualTo(TABLE);
        assertThat(Tables.show(
                        reader.with(ReadOptions.defaults().withDecimalMark(',')).read()))
                .isEqualTo(TABLE);
        assertThat(frame.place(2)).endsWith("row 6");
        assertThat(frame.notes(List.of())).singleElement().asString().contains("--sheet", "Faulty");
        for (String sheet : List.of("Faulty", "2")) {
            assertThatThrownBy(() -> Tables.show(
                            reader.with(ReadOptions.defaults().withSheet(sheet)).read()))
                    .hasMessageContaining("row 4: x is \"#DIV/0!\"");
        }
        Frame later = reader.expecting(List.of("x")).read();
        assertThat(later.numbers("number", "number")).containsOnly(2.705);
        assertThatThrownBy(() -> later.numbers("text", "text")).hasMessageContaining("--decimal comma (2705)");
        assertThatThrownBy(reader.with(ReadOptions.defaults().withSheet("data1"))::read)
                .hasMessageContaining("did you mean \"Data\"?");
    }

    @Test
    void parquetKeepsItsTypes(@TempDir Path folder) throws IOException {
        TableReader reader =
                TableReader.of(Source.of(Files.write(folder.resolve("any name"), fixture("types.parquet"))));
        assertThat(Tables.show(reader.keepingText("id"::equals).read()))
                .isEqualTo(TABLE + " id='9007199254740993'|'9007199254740995'|_ half=0.5|-2|1.25");
        assertThat(reader.only(name -> false).read().rows()).isEqualTo(3);
        assertThatThrownBy(reader.expecting(List.of("list"))::read).hasMessageContaining("\"list\" holds lists");
    }

    @ParameterizedTest
    @ValueSource(strings = {"zstd", "gzip", "lz4"})
    void parquetCodecsAreRead(String codec) throws IOException {
        assertThat(Tables.show(Tables.reader(fixture(codec + ".parquet")).read()))
                .isEqualTo("y=1.5|_|-0.25 at=2024-02-01T13:45:30|2024-02-02|_");
    }

    @Test
    void anUnknownCodecIsNamed() throws IOException {
        assertThatThrownBy(Tables.reader(fixture("brotli.parquet"))::read)
                .hasMessageContaining("compressed with brotli");
    }

    @ParameterizedTest
    @CsvSource({"xl/workbook.xml,80,limit of 250 times its size", "data.csv,1,not an xlsx workbook"})
    void anArchiveThatIsNoOrdinaryWorkbookIsRefused(String part, int megabytes, String message) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream archive = new ZipOutputStream(bytes)) {
            archive.putNextEntry(new ZipEntry(part));
            archive.write(new byte[megabytes << 20]);
        }
        assertThatThrownBy(Tables.reader(bytes.toByteArray())::read).hasMessageContaining(message);
    }
}
