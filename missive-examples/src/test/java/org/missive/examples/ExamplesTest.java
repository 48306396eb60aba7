package org.missive.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExamplesTest {
    @TempDir
    Path folder;

    private record Printed(int status, String out, String err) {
        List<Spot> spots() {
            return out.lines()
                    .skip(1)
                    .map(line -> line.replace("NA", "NaN").split(","))
                    .map(cells -> new Spot(
                            Double.parseDouble(cells[3]),
                            Double.parseDouble(cells[4]),
                            Double.parseDouble(cells[5]),
                            Double.parseDouble(cells[6]),
                            Spot.Flag.valueOf(cells[7]),
                            Double.parseDouble(cells[8]),
                            Double.parseDouble(cells[9])))
                    .toList();
        }
    }

    /** Words with a dot before a letter are files in the test's folder. */
    private Printed run(Launcher.Program program, String line) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Launcher.status(
                program,
                "the usage",
                Stream.of(line.split(" "))
                        .map(word -> word.matches(".*\\.[a-z]+")
                                ? folder.resolve(word).toString()
                                : word)
                        .toList(),
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8));
        return new Printed(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @CsvSource({"slide.tiff, 1 1, 100", "slide.png, 1 2, 200"})
    void spotsAreLocatedWithinAPixelFlaggedMeasuredAndRinged(String slide, String grids, int count) throws IOException {
        List<Spot> truth = run(SimulatedSlide::run, slide + " 2 " + grids).spots();
        Printed printed = run(Microarray::run, slide + " 10 10 20 5 overlay.png " + grids);
        assertThat(printed.status()).as(printed.err()).isZero();
        assertThat(printed.out().lines().toList().get(count)).startsWith(count / 100 + ",10,10,");

        MicroarrayStudy.Score score = MicroarrayStudy.Score.of(truth, printed.spots());
        assertThat(score.right()).isGreaterThanOrEqualTo(95 * count / 100);
        assertThat(score.covered()).isGreaterThan((int) (0.85 * score.normal()));

        BufferedImage overlay = ImageIO.read(folder.resolve("overlay.png").toFile());
        Spot missing = printed.spots().stream()
                .filter(spot -> spot.flag() == Spot.Flag.MISSING)
                .findFirst()
                .orElseThrow();
        assertThat(overlay.getRGB((int) (2 * (missing.x() + 5)) - 1, (int) (2 * missing.y()) - 3, 3, 7, null, 0, 3))
                .contains(0xff4090ff);
    }

    @ParameterizedTest
    @CsvSource({
        "slide.png 10 10 20 5, 'their number, 5, is wrong'",
        "slide.png ten 10 20 5 overlay.png, ROWS: it must be a whole number",
        "slide.png 10 10 20 12 overlay.png, less than half the pitch",
        "slide.png 10 10 20 5 overlay.png 2 2, do not fit a slide of 330 by 290",
        "slide.png 10 10 20 5 slide.png, would overwrite the slide",
        "slide.png 10 10 20 5 spots.csv, must end in .png",
        "slide.png 10 10 20 5 none/overlay.png, its folder does not exist",
        "absent.png 10 10 20 5 overlay.png, absent.png"
    })
    void badInputIsExplainedAndLeavesTheSlideAlone(String line, String message) throws IOException {
        run(SimulatedSlide::run, "slide.png");
        byte[] before = Files.readAllBytes(folder.resolve("slide.png"));
        Printed printed = run(Microarray::run, line);
        assertThat(printed.status()).isEqualTo(2);
        assertThat(printed.err()).contains(message, "usage: the usage");
        assertThat(folder.resolve("slide.png")).hasBinaryContent(before);
    }

    @Test
    void aMixtureCodesBandsOfDifferentTexturesBetterThanPlainPca() throws IOException {
        Random random = new Random(1);
        BufferedImage image = new BufferedImage(256, 96, BufferedImage.TYPE_BYTE_GRAY);
        for (int y = 0; y < image.getHeight(); y++) {
            double angle = 0.75 * Math.floor(y / 24.0);
            for (int x = 0; x < image.getWidth(); x++) {
                double along = x * Math.cos(angle) + y * Math.sin(angle);
                image.getRaster()
                        .setSample(
                                x,
                                y,
                                0,
                                128
                                        + 50 * Math.sin(0.9 * along)
                                        + 30 * Math.sin(1.7 * along)
                                        + 3 * random.nextGaussian());
            }
        }
        Launcher.write(image, folder.resolve("bands.png"));
        double[] errors = run(BlockCoder::run, "bands.png")
                .out()
                .lines()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .toArray();
        assertThat(errors[1]).isBetween(3.0, errors[0]);

        Launcher.write(image.getSubimage(0, 0, 20, 20), folder.resolve("small.png"));
        assertThat(run(BlockCoder::run, "small.png").err()).contains("at least 128 by 64");
    }
}
