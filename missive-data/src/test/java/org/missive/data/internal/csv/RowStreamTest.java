package org.missive.data.internal.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.missive.data.ReadOptions;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Schema;
import org.missive.data.internal.Tables;

class RowStreamTest {
    private static final List<String> COLUMNS = List.of("x", "g");

    private static RowStream open(String text) {
        return RowStream.open(
                "rows",
                new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)),
                ReadOptions.defaults(),
                COLUMNS);
    }

    @Test
    void malformedRowsAreReportedAndTheRestAreKept() {
        RowStream stream = open(
                "A title\n\nx;g\r\n1,5;a\r\n2;\"b\r\nc\"\r\noops;a\r\n\r\n3;a;b\r\n4;\"open\r\n1.200;007\r\nNA;\"d\"");
        Schema schema = stream.inferSchema(COLUMNS, 3);
        RowStream.Batch batch = stream.next(schema, 100, 100);
        assertThat(Tables.show(batch.rows())).isEqualTo("x=1.5|2|1200|_ g='a'|'b\nc'|'007'|'d'");
        assertThat(batch.rows().place(2)).isEqualTo("rows, line 11");
        assertThat(batch.malformed())
                .extracting(row -> row.row() + " " + row.line() + " " + row.text())
                .containsExactly("3 7 oops;a", "4 9 3;a;b", "5 10 4;\"open");
        assertThat(batch.malformed().get(0).causeAndRemedy()).contains("x is \"oops\"", "not a number");
        assertThat(stream.next(schema, 1, 100)).isNull();
    }

    @Test
    void theSchemaFixesDatesAndTruthValues() {
        Map<String, ColumnType> types = new TreeMap<>(Map.of("g", ColumnType.LOGICAL, "x", ColumnType.DATE_DMY));
        RowStream stream = open("x,unused,g\n01/02/2024,?,F\n2024-03-01,?,true\n02/13/2024,?,T\n");
        assertThat(Tables.show(stream.next(new Schema(types), 1, 1).rows())).isEqualTo("g=FALSE x=2024-02-01");
        RowStream.Batch rest = stream.next(new Schema(types), 5, 5);
        assertThat(Tables.show(rest.rows())).isEqualTo("g=TRUE x=2024-03-01");
        assertThat(rest.malformed())
                .singleElement()
                .extracting(RowStream.Malformed::line)
                .isEqualTo(4L);
    }

    /** Reading and writing share a thread, so a read that waited for more would never end. */
    @Test
    @Timeout(20)
    void rowsAreGivenOutAsTheyArrive() throws IOException {
        PipedOutputStream writer = new PipedOutputStream();
        PipedInputStream pipe = new PipedInputStream(writer);
        writer.write("x,g\n1,a\n2,b\n3,".getBytes(StandardCharsets.UTF_8));
        RowStream stream = RowStream.open("rows", pipe, ReadOptions.defaults(), COLUMNS);
        Schema schema = stream.inferSchema(COLUMNS, 2);
        assertThat(Tables.show(stream.next(schema, 1, 100).rows())).isEqualTo("x=1|2 g='a'|'b'");
        writer.write("c\n".getBytes(StandardCharsets.UTF_8));
        assertThat(Tables.show(stream.next(schema, 1, 100).rows())).isEqualTo("x=3 g='c'");
    }

    @Test
    void anAbsentColumnIsNamedAtOnce() {
        assertThatThrownBy(() -> open("x,h\n1,2\n")).hasMessageContaining("no column \"g\"");
    }
}
