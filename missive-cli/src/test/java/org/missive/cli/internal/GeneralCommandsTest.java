package org.missive.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneralCommandsTest {
    private static final String RATES = "../examples/bugs/rates";

    @Test
    void inferReadsDataFromStandardInputAndWritesItsReport(@TempDir Path folder) throws IOException {
        Path page = folder.resolve("rates.html");
        Invocation run = Invocation.withInput(
                "N <- 2; hours <- c(1, 2); faults <- c(3, NA)",
                "infer",
                RATES + ".bug",
                "-",
                "--json",
                "--report",
                page.toString());
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out()).contains("\"name\": \"faults[2]\"", "\"converged\": true");
        assertThat(Files.readString(page)).contains("i in 1:2", "Hinton diagrams");
    }

    @Test
    void inferMarksARunThatIsCutShortAndRefusesMissingData() {
        assertThat(Invocation.of("infer", RATES + ".bug", RATES + ".json", "--sweeps", "2")
                        .status())
                .isEqualTo(3);
        Invocation run = Invocation.of("infer", RATES + ".bug");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("rates.bug, line 4", "N is neither defined nor in the data");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mixture", "pca", "ica", "hmm"})
    void aSavedModelGivesTheRowsThatTheFitGave(String command, @TempDir Path folder) {
        String model = folder.resolve("model.json").toString();
        Invocation fit = Invocation.of(
                command,
                "../examples/faithful.csv",
                "--rows",
                "--out",
                model,
                "--report",
                folder.resolve("page.html").toString());
        assertThat(fit.status()).as(fit.err()).isZero();
        assertThat(fit.out().lines()).hasSize(273);
        assertThat(Invocation.of(command, "../examples/faithful.csv", "--model", model)
                        .out())
                .isEqualTo(fit.out());
    }
}
