package org.missive.data.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.BadInputException;
import org.missive.data.ReadOptions;

class DialectsTest {
    private static final String CLEAN = "y,n,g\n1.5,1200,Zoë\n-2.25,30,b\n3,4,b\n";
    private static final String TABLE = "y=1.5|-2.25|3 n=1200|30|4 g='Zoë'|'b'|'b'";

    private static String show(TableReader reader) {
        return Tables.show(
                reader.only(name -> !name.isEmpty()).droppingBlankRows().read());
    }

    static Stream<String> spellings() {
        return Stream.of(
                CLEAN,
                CLEAN.strip(),
                "\uFEFF" + CLEAN,
                CLEAN + "\n  \n,,\n,,\n\u001A",
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace("\n", "\r\r\n"),
                "y,n,g\r1.5,1200,Zoë\n-2.25,30,b\r\n3,4,b\r",
                CLEAN.replace(',', '\t'),
                CLEAN.replace(',', ';'),
                CLEAN.replace(',', '|'),
                CLEAN.replace(",", "   "),
                CLEAN.replace(',', ';').replace('.', ','),
                CLEAN.replace(',', '\t').replace('.', ','),
                CLEAN.replace(',', ' ').replace('.', ','),
                "y;n;g\n1,5;1.200;Zoë\n-2,25;30;b\n3;4;b\n",
                "y;n;g\n1,5;1\u00A0200;Zoë\n\u22122,25;30;b\n3;4;b\n",
                "y,n,g\n1.5,\"1,200\",Zoë\n-2.25,30,b\n3,4,b\n",
                "y,n,g\n\"1,5\",1'200,Zoë\n\"-2,25\",30,b\n3,4,b\n",
                "y,n,g\n$1.50,1.2e3,Zoe\u0308\n($2.25),+30,b\0\n$3.00,４,b\u00A0\n",
                CLEAN.replace(",", " \t, ").replace("\n", "  \n "),
                CLEAN.replaceAll("[^,\n]+", "\"$0\""),
                CLEAN.replace("\n", ",\n"),
                CLEAN.replace("\n", ",,,\n"),
                CLEAN.replaceAll("([ëb])\n", "$1,\n"),
                CLEAN.replace("\n-", "\n,,\n\n-"),
                "sep=;\n" + CLEAN.replace(',', ';'),
                "# " + CLEAN,
                "Trial results\n\n" + CLEAN,
                "Trial results,,\n,,\n" + CLEAN,
                "\"Pilot\" results, final\n\n" + CLEAN,
                "Exported,2024-01-31\nRows,3\n\n" + CLEAN,
                "# made by hand\n# twice\n" + CLEAN,
                "Outcome,Predictors,\n" + CLEAN,
                "\"\",\"y\",\"n\",\"g\"\n\"1\",1.5,1200,\"Zoë\"\n\"2\",-2.25,30,\"b\"\n\"3\",3,4,\"b\"\n",
                "\"y\" \"n\" \"g\"\n\"7\" 1.5 1200 \"Zoë\"\n\"2\" -2.25 30 \"b\"\n\"3\" 3 4 \"b\"\n",
                "y\tn\tg\n1\t1.5\t1200\tZoë\n2\t-2.25\t30\tb\n3\t3\t4\tb\n",
                ",y,n,g\n0,1.5,1200,Zoë\n1,-2.25,30,b\n2,3,4,b\n");
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void everySpellingGivesTheCleanTable(String text) {
        assertThat(show(Tables.reader(text))).isEqualTo(TABLE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM", "windows-1252"})
    void encodingsAreDetected(String encoding) throws IOException {
        byte[] bytes = CLEAN.getBytes(Charset.forName(encoding));
        assertThat(show(Tables.reader(bytes))).isEqualTo(TABLE);
        assertThat(show(Tables.reader(gzip(bytes, 1)))).isEqualTo(TABLE);
        assertThat(Tables.reader(bytes).read().notes(List.of())).hasSize(encoding.startsWith("windows") ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({"windows-1251,Москва", "GBK,北京市", "Shift_JIS,東京表"})
    void anotherCodePageMustBeNamed(String encoding, String city) {
        TableReader reader = Tables.reader(("y,g\n1,a\n2," + city + "\n").getBytes(Charset.forName(encoding)));
        assertThatThrownBy(reader::read).hasMessageContainingAll("line 3", "--encoding");
        assertThat(show(reader.with(ReadOptions.defaults().withEncoding(Charset.forName(encoding)))))
                .contains(city);
        assertThat(Tables.show(reader.only("y"::equals).read())).isEqualTo("y=1|2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '~', textBlock = """
            x/1,5/2/3,25             @ x=1.5|2|3.25
            full name/Ann Lee/Bo Chu @ full name='Ann Lee'|'Bo Chu'
            dose/10 mg/20 mg         @ dose='10 mg'|'20 mg'
            x/1//3//                 @ x=1|_|3
            x,g/1,a/,/3,b/,          @ x=1|_|3 g='a'|_|'b'
            Title,,/,,/,2023,2024/a,1,2/b,3,4 @ ='a'|'b' 2023=1|3 2024=2|4
            Title,/g,h/a,b/c,d       @ g='a'|'c' h='b'|'d'
            x,,z/1,a,2/3,b,4         @ x=1|3 ...2='a'|'b' z=2|4
            x,g/1,a;b/2,c;d          @ x=1|2 g='a;b'|'c;d'
            x,g//NA,a/2,b/3,c        @ x=_|2|3 g='a'|'b'|'c'
            PAR1,x/1,2               @ PAR1=1 x=2
            x,g                      @ x= g=
            """)
    void unusualShapesAreRead(String lines, String table) {
        assertThat(Tables.show(Tables.reader(lines.replace('/', '\n')).read())).isEqualTo(table);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '~', textBlock = """
            a,b/7,2,3/4,5,6       @ line 2: it has 3 fields but the header has 2
            a;b/1;2/3;4/Total     @ line 4: it has 1 field but the header has 2; keep the semicolon
            a,b/1,2/3,"x/4,5      @ line 3: a quote opens here
            a,a/1,2               @ line 1: two columns are named "a"
            1.5,2/3.5,4           @ add a header line
            ///                   @ it is empty
            [{"a":1}]             @ this is JSON
            """)
    void faultsAreNamed(String lines, String message) {
        assertThatThrownBy(Tables.reader(lines.replace('/', '\n'))::read)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void oneWindowsByteInUtf8IsTheSameLetter() {
        byte[] bytes = "g\nZ\u00C3\u00B6l\u00C3\u00A9\nZ\u00F6l\u00C3\u00A9\n".getBytes(StandardCharsets.ISO_8859_1);
        assertThat(Tables.reader(bytes).read().column("g", "g").labels().levels())
                .containsExactly("Zölé");
    }

    @ParameterizedTest
    @ValueSource(strings = {" ", "\t", ";"})
    void quotesMayBeEscapedAsRDoes(String separator) {
        String text = "'x'|'g'\n1|'a ^'b^' c'\n2|'^'d^''\n"
                .replace("|", separator)
                .replace('\'', '"')
                .replace('^', '\\');
        assertThat(show(Tables.reader(text))).isEqualTo("x=1|2 g='a \"b\" c'|'\"d\"'");
    }

    @Test
    void aBackslashIsOtherwisePlain() {
        assertThat(show(Tables.reader("g,x\n\"C:\\\",1\n\"a\\\"\",b\",2\n"))).isEqualTo("g='C:\\'|'a\\\",b' x=1|2");
    }

    @Test
    void optionsOverruleDetection() {
        ReadOptions options = ReadOptions.defaults()
                .withSkip(2)
                .withSeparator(':')
                .withMissing("-999", "?")
                .withText(List.of("id"));
        assertThat(show(Tables.reader("a:b:c\nd:e:f\nx:g:id\n-999.0:NA:007\nNA:?:7\n2:b:7\n")
                        .with(options)))
                .isEqualTo("x=_|_|2 g='NA'|_|'b' id='007'|'7'|'7'");
    }

    @Test
    void anExpectedNameMayDifferInCase() {
        Frame frame =
                Tables.reader("AGE,X\n1,2\n").expecting(List.of("age", "x")).read();
        assertThat(frame.names()).containsExactly("age", "X");
        assertThat(frame.notes(List.of())).singleElement().asString().contains("\"AGE\" for age");
    }

    @Test
    void limitsAreRefusedByName() throws IOException {
        Map.of(
                        ("a,b\n1,2\n3,4\n5,6\n7,\"" + "x\n".repeat(Limits.MOST_LINE_BYTES / 2 + (1 << 20)))
                                        .getBytes(StandardCharsets.UTF_8),
                                "line 5: it is longer than the limit of 16 MB",
                        gzip(new byte[1 << 20], 40), "longer than the limit of 16 MB",
                        ("a,".repeat(Limits.MOST_COLUMNS) + "a\n").getBytes(StandardCharsets.UTF_8),
                                "limit of 100000 columns",
                        gzip(("1," + "x".repeat(1000) + "\n").repeat(1000).getBytes(StandardCharsets.UTF_8), 100),
                                "limit of 250 times its size",
                        Arrays.copyOf(gzip(CLEAN.getBytes(StandardCharsets.UTF_8), 1), 30), "cut short")
                .forEach((bytes, message) -> assertThatThrownBy(
                                Tables.reader(bytes).only("1"::equals)::read)
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(message));
    }

    /** One gzip member, repeated. */
    private static byte[] gzip(byte[] bytes, int copies) throws IOException {
        ByteArrayOutputStream member = new ByteArrayOutputStream();
        try (OutputStream stream = new GZIPOutputStream(member)) {
            stream.write(bytes);
        }
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        IntStream.range(0, copies).forEach(copy -> all.writeBytes(member.toByteArray()));
        return all.toByteArray();
    }
}
