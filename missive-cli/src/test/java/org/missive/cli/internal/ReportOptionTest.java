package org.missive.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportOptionTest {
    private static final String FORMULA = "Reaction ~ Days + (1 | Subject)";

    @TempDir
    Path folder;

    @Test
    void aReportChangesNoOutputAndRecordsItsCommand() throws IOException {
        Path page = folder.resolve("fit.html");
        String model = folder.resolve("fit.json").toString();
        assertThat(Invocation.of("fit", Invocation.SLEEP, FORMULA, "--out", model, "--report", page.toString()))
                .isEqualTo(Invocation.of("fit", Invocation.SLEEP, FORMULA));
        assertThat(Files.readString(page))
                .contains("missive fit " + Invocation.SLEEP + " '" + FORMULA + "' --out", "Normal quantiles");
        assertThat(Invocation.of("summary", model, "--report", page.toString()).status())
                .isZero();
        assertThat(Files.readString(page))
                .contains("missive summary ", "(Intercept) | Subject")
                .doesNotContain("Normal quantiles");
    }

    @Test
    void aBadPlaceIsRefusedBeforeTheDataAreRead() {
        Invocation run = Invocation.of(
                "fit",
                "absent.csv",
                FORMULA,
                "--report",
                folder.resolve("no/fit.html").toString());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("its folder does not exist");
        assertThat(Invocation.of("fit", "absent.csv", FORMULA, "--report", "-").err())
                .contains("name a file");
    }

    @Test
    void aReportOverwritesNeitherDataNorModel() throws IOException {
        Path data = Files.copy(Path.of(Invocation.SLEEP), folder.resolve("data.csv"));
        String link =
                Files.createSymbolicLink(folder.resolve("link.html"), data).toString();
        String model = folder.resolve("fit.json").toString();
        assertThat(Invocation.of("fit", data.toString(), FORMULA, "--report", link)
                        .err())
                .contains("would overwrite");
        assertThat(Invocation.of("fit", data.toString(), FORMULA, "--out", model, "--report", model)
                        .err())
                .contains("would overwrite");
        assertThat(Invocation.of("summary", model, "--report", model).err()).contains("would overwrite");
        assertThat(data).hasSameBinaryContentAs(Path.of(Invocation.SLEEP));
    }
}
