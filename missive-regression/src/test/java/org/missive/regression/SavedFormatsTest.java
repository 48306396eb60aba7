package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.missive.data.Table;

/**
 * Model files of each format version, as their release wrote them, must give the figures that it gave. The fixtures are
 * never made again: a new version adds a folder.
 */
class SavedFormatsTest {
    private static final Path FORMATS = Path.of("src", "test", "resources", "formats");

    static List<Path> fixtures() throws IOException {
        try (Stream<Path> files = Files.walk(FORMATS)) {
            return files.filter(file -> file.toString().endsWith(".json.gz"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("fixtures")
    void opensWithItsParametersAndPredictions(Path fixture, @TempDir Path folder) throws IOException {
        try (InputStream packed = new GZIPInputStream(Files.newInputStream(fixture))) {
            Files.copy(packed, folder.resolve("model.json"));
        }
        Fit fit = Fit.load(folder.resolve("model.json"));
        List<String> lines = Files.readAllLines(Path.of(fixture.toString().replace(".json.gz", ".tsv")));
        List<Prediction> predictions = fit.predict(Table.read(Examples.CARS.resolveSibling(lines.get(0))));
        assertThat(lines).hasSizeGreaterThan(2);
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split("\t");
            double mean = Double.parseDouble(cells[1]);
            if (cells[0].startsWith("row ")) {
                assertThat(predictions
                                .get(Integer.parseInt(cells[0].substring(4)) - 1)
                                .mean())
                        .as(line)
                        .isCloseTo(mean, withinPercentage(1e-3));
            } else {
                assertThat(fit.parameter(cells[0]).mean())
                        .as(line)
                        .isCloseTo(mean, within(0.02 * Double.parseDouble(cells[2])));
            }
        }
        if (fixture.toString().contains("stream")) {
            Table more = Table.read(Examples.CARS.resolveSibling(lines.get(0)));
            assertThat(fit.update(more).rowsUsed()).isEqualTo(fit.rowsUsed() + more.rows());
        }
    }
}
