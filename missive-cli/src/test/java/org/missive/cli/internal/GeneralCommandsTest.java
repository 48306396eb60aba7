package org.missive.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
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

    @Test
    void aModelForEachClassNamesTheClassOfEachRow(@TempDir Path folder) throws IOException {
        String iris = "../examples/iris.csv";
        String model = folder.resolve("model.json").toString();
        Path page = folder.resolve("page.html");
        Invocation fit = Invocation.of("pca", iris, "--by", "Species", "--out", model, "--report", page.toString());
        assertThat(fit.out()).as(fit.err()).startsWith("A PCA model for each of 3 classes");
        assertThat(Files.readString(page)).contains("by likeliest class");
        List<String> found =
                Invocation.of("pca", iris, "--model", model).out().lines().toList();
        List<String> truth = Files.readAllLines(Path.of(iris));
        assertThat(IntStream.rangeClosed(1, 150)
                        .filter(row -> truth.get(row)
                                .contains(found.get(row)
                                        .substring(0, found.get(row).indexOf(',')))))
                .hasSizeGreaterThan(144);
    }

    /** Each block is a brightness and a slope across it, which are two dimensions. */
    @ParameterizedTest
    @ValueSource(strings = {"png", "tiff"})
    void theBlocksOfAnImageAreRows(String format, @TempDir Path folder) throws IOException {
        Random random = new Random(1);
        BufferedImage image = new BufferedImage(82, 40, BufferedImage.TYPE_USHORT_GRAY);
        for (int block = 0; block < 200; block++) {
            double level = random.nextGaussian(9000, 500);
            double slope = random.nextGaussian(0, 200);
            image.getRaster()
                    .setSamples(
                            block % 20 * 4,
                            block / 20 * 4,
                            4,
                            4,
                            0,
                            IntStream.range(0, 16)
                                    .mapToDouble(at -> level + slope * (at % 4) + random.nextGaussian(0, 20))
                                    .toArray());
        }
        Path file = folder.resolve("image." + format);
        ImageIO.write(image, format, file.toFile());
        String model = folder.resolve("model.json").toString();
        Invocation fit = Invocation.of(
                "pca",
                file.toString(),
                "--blocks",
                "4",
                "--out",
                model,
                "--report",
                folder.resolve("page.html").toString());
        assertThat(fit.out()).as(fit.err()).startsWith("PCA of dimension 2\nConverged on 200 rows");
        assertThat(Invocation.of("pca", file.toString(), "--blocks", "4", "--model", model)
                        .out()
                        .lines())
                .hasSize(201);
        assertThat(Invocation.of("pca", file.toString(), "--blocks", "8", "--model", model)
                        .err())
                .contains("not to blocks of 8 by 8");
        assertThat(Invocation.of("pca", file.toString()).err()).contains("--blocks 8");
        for (int length : new int[] {10, 60, 900}) {
            Path cut = Files.write(folder.resolve("cut." + format), Arrays.copyOf(Files.readAllBytes(file), length));
            assertThat(Invocation.of("pca", cut.toString(), "--blocks", "4").status())
                    .isEqualTo(2);
        }
    }

    @Test
    void aFitThatUsesAllItIsAllowedSaysSo() {
        assertThat(Invocation.of("pca", "../examples/iris.csv", "--dimensions", "1")
                        .err())
                .contains("all that --dimensions allows");
        assertThat(Invocation.of("mixture", "../examples/faithful.csv", "--components", "3")
                        .err())
                .isEmpty();
    }
}
