package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.data.Table;

class DatesTest {
    private static final LocalDate START = LocalDate.of(2023, 12, 1);
    private static final LocalDate[] DAYS =
            START.datesUntil(START.plusDays(120)).toArray(LocalDate[]::new);
    private static final double[] RESPONSES = IntStream.range(0, DAYS.length)
            .mapToDouble(day -> 0.1 * day + Math.sin(day * day))
            .toArray();

    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("rows.csv"), text);
    }

    private Path training(String pattern) throws IOException {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
        return file(IntStream.range(0, DAYS.length)
                .mapToObj(row -> RESPONSES[row] + "," + DAYS[row].format(format))
                .collect(Collectors.joining("\n", "y,day\n", "\n")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"yyyy-MM-dd", "dd/MM/yyyy", "M/d/yy", "d MMM yyyy", "dd.MM.yyyy"})
    void aDateFitsAsItsNumberOfDays(String pattern) throws IOException {
        Table days = Table.builder()
                .add("y", RESPONSES)
                .add(
                        "day",
                        Arrays.stream(DAYS).mapToDouble(LocalDate::toEpochDay).toArray())
                .build();
        assertThat(Missive.fit(training(pattern), "y ~ s(day)").toJson())
                .isEqualTo(Missive.fit(days, "y ~ s(day)").toJson());
    }

    @ParameterizedTest
    @CsvSource({"dd/MM/yyyy,2024-02-01", "MM/dd/yyyy,2024-01-02"})
    void theOrderIsFrozenAtTheFitAndSaved(String pattern, LocalDate meant) throws IOException {
        Fit fit = Missive.fit(training(pattern), "y ~ day + factor(month(day)) + (1 | wday(day))");
        Prediction expected = fit.predict(Map.of("day", meant));
        fit.save(folder.resolve("model.json"));
        Fit loaded = Fit.load(folder.resolve("model.json"));
        assertThat(expected.mean()).isCloseTo(0.1 * (meant.toEpochDay() - START.toEpochDay()), within(0.7));
        assertThat(loaded.predict(Map.of("day", "01/02/2024"))).isEqualTo(expected);
        assertThat(loaded.predict(Table.read(file("day\n01/02/2024\nNA\n" + meant + "\n"))))
                .satisfies(rows -> assertThat(List.of(rows.get(0), rows.get(2))).containsOnly(expected));
        assertThatThrownBy(() -> loaded.predict(Map.of("day", 45323))).hasMessageContaining("was a date in the fit");
    }

    @Test
    void anOrderThatTheFitNeverNeededIsNotGuessed() throws IOException {
        Fit fit = Missive.fit(training("yyyy-MM-dd"), "y ~ day");
        assertThatThrownBy(() -> fit.predict(Map.of("day", "01/02/2024"))).hasMessageContaining("--dates dmy");
    }

    @Test
    void datesAreComparedSubtractedAndUsedAsLevels() {
        Table data = Table.builder().add("y", RESPONSES).add("day", DAYS).build();
        Fit shifted = Missive.fit(
                data, "y ~ I(day - as.Date('2023-12-01')) + I(day >= '2024-02-01') + (1 | as.Date(day - wday(day)))");
        assertThat(shifted.parameter("(Intercept)").mean()).isCloseTo(0, within(0.4));
        assertThat(shifted.parameters()).containsKey("I(day >= \"2024-02-01\")TRUE");
        assertThat(shifted.draws(DrawOptions.defaults().withCount(1).withGroups())
                        .names())
                .anyMatch(name -> name.endsWith("[2023-12-03]"));
    }

    @Test
    void truthValuesAreRecognizedAtPredictInAnySpelling() throws IOException {
        Fit fit = Missive.fit(file("y,ok\n1,true\n2,false\n1.5,True\n2.7,false\n"), "y ~ ok");
        assertThat(fit.parameters()).containsKey("okTRUE");
        assertThat(Stream.of("F", "false", "no", 0).map(cell -> fit.predict(Map.of("ok", cell))))
                .containsOnly(fit.predict(Map.of("ok", false)));
    }
}
