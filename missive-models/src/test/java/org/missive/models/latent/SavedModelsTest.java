package org.missive.models.latent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.BadInputException;
import org.missive.data.Table;

/** The files in the resources are of format version 1, and must open for ever. */
class SavedModelsTest {
    private static Path fixture(String kind) {
        return Path.of("src/test/resources/org/missive/models/latent", kind + "-1.json");
    }

    /** The expected values were computed from each file's parameters with SciPy's densities. */
    @ParameterizedTest
    @CsvSource({
        "mixture, logDensity, -8.1393730436",
        "pca, logDensity, -1.1020469311",
        "pca-mixture, logDensity, -0.2051770525",
        "classifier, p(virginica), 0.7462476207",
        "ica, source2, 0.6768105441",
        "hmm, p1, 0.9816851557",
        "hmm-symbols, p1, 0.0708023553",
    })
    void everyKindOpensGivesItsResultAndIsSavedAsItWas(
            String kind, String result, double expected, @TempDir Path folder) {
        LatentModel model = LatentModel.load(fixture(kind));
        Samples row = switch (model.training().columns().size()) {
            case 1 ->
                Samples.ofSymbols(
                        Table.builder()
                                .add("Species", new String[] {"virginica"})
                                .build(),
                        "Species");
            case 2 -> Samples.of(new double[] {3, 70});
            default -> Samples.of(new double[] {6, 2.8, 4.9, 1.7});
        };
        assertThat(model.apply(row).get(result)).containsExactly(new double[] {expected}, within(1e-9));
        model.save(folder.resolve("again.json"));
        assertThat(folder.resolve("again.json")).hasSameTextualContentAs(fixture(kind));
    }

    @ParameterizedTest
    @CsvSource({
        "272, 273, checksum",
        "'\"version\": 1', '\"version\": 2', upgrade Missive",
        "missive-latent, other, was not saved by",
        "}, '', cut short"
    })
    void aChangedFileIsRefused(String from, String to, String message, @TempDir Path folder) throws IOException {
        Path changed = Files.writeString(
                folder.resolve("changed.json"),
                Files.readString(fixture("mixture")).replace(from, to));
        assertThatThrownBy(() -> LatentModel.load(changed))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
