package org.missive.data.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.BadInputException;
import org.missive.data.DateOrder;
import org.missive.data.ReadOptions;

class CellsTest {
    private static TableReader column(String cells) {
        return Tables.reader(Arrays.stream(cells.split("\\|"))
                        .map(cell -> '"' + cell + "\",a\n")
                        .collect(Collectors.joining("", "x,g\n", "")))
                .only("x"::equals);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '~', textBlock = """
            1|NA|N/A|NaN|null|#N/A|.|-|?|None||2                    @ 1|_|_|_|_|_|_|_|_|_|_|2
            a|NA|n/a|None|-|NULL                                    @ 'a'|_|_|'None'|'-'|_
            true|False|TRUE|NA|wahr                                 @ TRUE|FALSE|TRUE|_|TRUE
            T|F                                                     @ TRUE|FALSE
            F|F                                                     @ 'F'|'F'
            1,234,567|12,34,567|999                                 @ 1234567|1234567|999
            1.234,5|2.000                                           @ 1234.5|2000
            0,123|1,234                                             @ 0.123|1.234
            12.5%|7%|0                                              @ 0.125|0.07|0
            (1.5)|2.5-|3                                            @ -1.5|-2.5|3
            (1)|(2)                                                 @ '(1)'|'(2)'
            -Inf|1e-3                                               @ -Infinity|0.001
            2024-02-01|2024/2/29|1 Mar 2024|02-Mar-24|03MAR2024|March 4, 2024|05.03.2024 @ 2024-02-01|2024-02-29|2024-03-01|2024-03-02|2024-03-03|2024-03-04|2024-03-05
            01/02/2024|13/02/2024                                   @ 2024-02-01|2024-02-13
            1/2/99 12:05 AM|1/13/00 1:05:07 PM                      @ 1999-01-02T00:05|2000-01-13T13:05:07
            2024-02-01T23:30:00-01:00|2024-02-01 10:00:00.25 UTC|NaT @ 2024-02-02T00:30|2024-02-01T10:00:00.250|_
            6:30|11:15:30 pm|36:00                                  @ 06:30|23:15:30|36:00
            1:10|1:20                                               @ '1:10'|'1:20'
            1.2.10|1.3.11                                           @ '1.2.10'|'1.3.11'
            1|2|a|b|c                                               @ '1'|'2'|'a'|'b'|'c'
            """)
    void cellsAreUnderstood(String cells, String values) {
        assertThat(Tables.show(column(cells).read())).isEqualTo("x=" + values);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '~', textBlock = """
            5|1,234|999                @ line 3: x is "1,234"      @ --decimal point (1234) or --decimal comma (1.234)
            01/01/2024|01/02/2024      @ line 3: x is "01/02/2024" @ --dates dmy (2024-02-01) or --dates mdy (2024-01-02)
            24-01-15|24-02-16          @ line 2: x is "24-01-15"   @ --dates ymd (2024-01-15)
            1.5|2|about 3|4            @ line 4: x is "about 3"    @ not a number like the rest
            1,5|2,5|#DIV/0!|4,5        @ line 4: x is "#DIV/0!"    @ --na
            kg|1|2                     @ line 2: x is "kg"         @ if it holds units
            2024-02-28|2024-02-30|2024-03-01 @ line 3: x is "2024-02-30" @ not a date
            1 kg|2 kg|3 kg|4 kg|5 kg|6 kg|7.5 kg @ line 2: x is "1 kg" @ remove "kg"
            $1|€2                      @ line 3                    @ one currency
            50%|0.4                    @ line 3                    @ among percentages
            1|9007199254740993         @ line 3                    @ as.numeric(x)
            """)
    void aDoubtIsRaisedOnlyWhenTheColumnIsUsedAsValues(String cells, String place, String remedy) {
        Frame frame = column(cells).read();
        assertThat(frame.column("x", "x").label(0)).isEqualTo(cells.substring(0, cells.indexOf('|')));
        assertThatThrownBy(() -> frame.numbers("x", "x"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(place, remedy);
    }

    @Test
    void optionsSettleAmbiguities() {
        ReadOptions options = ReadOptions.defaults();
        assertThat(Tables.show(
                        column("1,234").with(options.withDecimalMark('.')).read()))
                .isEqualTo("x=1234");
        assertThat(Tables.show(
                        column("1,234").with(options.withDecimalMark(',')).read()))
                .isEqualTo("x=1.234");
        assertThat(Tables.show(column("01/02/03")
                        .with(options.withDateOrder(DateOrder.MDY))
                        .read()))
                .isEqualTo("x=2003-01-02");
        assertThatThrownBy(() ->
                        Tables.show(Tables.reader("x;g\n1.234;a\n2.500;b\n").read()))
                .hasMessageContaining("--decimal");
    }

    /** R gives as.numeric(as.POSIXct("2024-02-01 18:00", tz = "UTC")) / 86400 = 19754.75. */
    @Test
    void datesCountInDaysAndTimesInHours() {
        assertThat(column("2024-02-01 18:00").read().numbers("x", "x")).containsExactly(19754.75);
        assertThat(column("6:45 PM").read().numbers("x", "x")).containsExactly(18.75);
    }

    @Test
    void aStrayWordFarDownALargeFileIsFound() {
        String rows = IntStream.range(0, 100_000)
                .mapToObj(i -> i == 90_000 ? "oops,a" : i + ".5,a")
                .collect(Collectors.joining("\r\n", "x,g\r\n", ""));
        assertThatThrownBy(() -> Tables.reader(rows).read().settled("x", "x"))
                .hasMessageContaining("line 90002: x is \"oops\"");
    }

    @Test
    void aRowOfTotalsGetsAWarning() {
        assertThat(column("3|4|5|4|16").read().notes(List.of("x")))
                .singleElement()
                .asString()
                .contains("totals");
        assertThat(column("3|4|5|4|15").read().notes(List.of("x"))).isEmpty();
    }

    @Test
    void lookalikeLevelsGetAWarning() {
        assertThat(column("New York|new york|NewYork|Boston|Boston.").read().notes(List.of("x")))
                .singleElement()
                .asString()
                .contains("\"New York\" and \"new york\"", "\"NewYork\"", "\"Boston.\"");
        assertThat(column("a|b|ab|A1").read().notes(List.of("x"))).isEmpty();
    }

    @Test
    void serialDatesGetAWarning() {
        assertThat(Tables.reader("visit_date\n44929\n44934\nNA\n").read().notes(List.of("visit_date")))
                .singleElement()
                .asString()
                .contains("serial dates");
        assertThat(column("44929|44934").read().notes(List.of("x"))).isEmpty();
    }
}
