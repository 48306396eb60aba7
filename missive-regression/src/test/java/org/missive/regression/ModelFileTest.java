package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.BadInputException;
import org.missive.data.Table;

class ModelFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            sleepstudy; Reaction ~ poly(Days, 2) + (Days | Subject); GAUSSIAN
            cars93; log(Price) ~ Origin + s(Weight, by=Origin) + (1 | Type) + (1 | Passengers); STUDENT
            cars93; Man.trans.avail ~ scale(Weight); BINOMIAL
            cbpp; incidence ~ factor(period) + offset(log(size)) + (1 | herd); NEGBINOMIAL
            """)
    void aLoadedModelGivesTheSameResults(String name, String formula, Family family) {
        Table data = Table.read(Examples.CARS.resolveSibling(name + ".csv"));
        for (Method method : List.of(Method.AUTO, Method.VMP)) {
            Fit fit = Missive.fit(data, formula, FitOptions.of(family).withMethod(method));
            fit.save(folder.resolve("model.json"));
            Fit loaded = Fit.load(folder.resolve("model.json"));
            assertThat(loaded.toJson()).isEqualTo(fit.toJson());
            assertThat(loaded.predict(data)).isEqualTo(fit.predict(data));
            DrawOptions draws = DrawOptions.defaults().withCount(3).withGroups();
            assertThat(loaded.draws(draws)).containsExactlyElementsOf(fit.draws(draws));
        }
        assertThat(folder.toFile().list()).containsExactly("model.json");
    }

    @Test
    void damageIsNamed() throws IOException {
        Path file = folder.resolve("model.json");
        Missive.fit(Examples.CARS, "Price ~ Weight").save(file);
        String text = Files.readString(file);
        Map.of(
                        text.substring(0, text.length() / 2),
                        "cut short",
                        text.replace("\"rowsUsed\": 93", "\"rowsUsed\": 94"),
                        "checksum",
                        text.replace("\"version\": 2", "\"version\": 99"),
                        "upgrade Missive",
                        "a,b\n1,2\n",
                        "not a model file")
                .forEach((content, cause) -> assertThatThrownBy(() -> Fit.load(Files.writeString(file, content)))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining("model.json")
                        .hasMessageContaining(cause));
    }
}
