package org.missive.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.missive.models.latent.Picture;

class ExamplesTest {
    private static final GridLocator.Design DESIGN = new GridLocator.Design(10, 10, 20, 5);

    /** A shifted, stretched and sheared grid of wobbling ellipses, a tenth of them missing and a twentieth under dust. */
    private static List<SpotFinder.Spot> print(BufferedImage slide, Random random) {
        double[] map = {
            130 + random.nextDouble(-12, 12),
            130 + random.nextDouble(-12, 12),
            random.nextDouble(0.97, 1.04),
            random.nextDouble(0.97, 1.04),
            random.nextDouble(-0.03, 0.03),
            random.nextDouble(-0.03, 0.03)
        };
        double[][] light = new double[260][260];
        List<SpotFinder.Spot> spots = new ArrayList<>();
        for (int index = 0; index < DESIGN.spots(); index++) {
            double[] at = DESIGN.centre(map, index);
            double luck = random.nextDouble();
            SpotFinder.Flag flag =
                    luck < 0.1 ? SpotFinder.Flag.MISSING : luck < 0.15 ? SpotFinder.Flag.BAD : SpotFinder.Flag.NORMAL;
            SpotFinder.Spot spot = new SpotFinder.Spot(
                    at[0] + 0.8 * random.nextGaussian(),
                    at[1] + 0.8 * random.nextGaussian(),
                    random.nextDouble(4, 6),
                    random.nextDouble(4, 6),
                    flag,
                    300 * Math.exp(random.nextDouble(0, 3)),
                    0);
            spots.add(spot);
            for (int y = (int) at[1] - 9; y < at[1] + 9; y++) {
                for (int x = (int) at[0] - 9; x < at[0] + 9; x++) {
                    boolean inside =
                            Math.hypot((x + 0.5 - spot.x()) / spot.radiusX(), (y + 0.5 - spot.y()) / spot.radiusY())
                                    < 1;
                    light[y][x] += inside && flag != SpotFinder.Flag.MISSING
                            ? spot.intensity() * (1 + 0.1 * random.nextGaussian())
                            : 0;
                    light[y][x] +=
                            flag == SpotFinder.Flag.BAD && random.nextDouble() < 0.6 ? random.nextDouble(500, 6000) : 0;
                }
            }
        }
        IntStream.range(0, 260 * 260)
                .forEach(at -> slide.getRaster()
                        .setSample(
                                at % 260, at / 260, 0, 1000 + light[at / 260][at % 260] + 100 * random.nextGaussian()));
        return spots;
    }

    @Test
    void spotsAreLocatedWithinAPixelFlaggedAndMeasured(@TempDir Path folder) throws IOException {
        BufferedImage slide = new BufferedImage(260, 260, BufferedImage.TYPE_USHORT_GRAY);
        List<SpotFinder.Spot> truth = print(slide, new Random(2));
        Path file = folder.resolve("slide.tiff");
        ImageIO.write(slide, "tiff", file.toFile());
        List<SpotFinder.Spot> found = Microarray.analyse(Picture.read(file), DESIGN, 1, 1);
        int right = 0;
        int normal = 0;
        int covered = 0;
        for (int index = 0; index < truth.size(); index++) {
            SpotFinder.Spot real = truth.get(index);
            SpotFinder.Spot spot = found.get(index);
            right += spot.flag() == real.flag()
                            && (real.flag() != SpotFinder.Flag.NORMAL
                                    || Math.hypot(spot.x() - real.x(), spot.y() - real.y()) < 1)
                    ? 1
                    : 0;
            normal += real.flag() == SpotFinder.Flag.NORMAL ? 1 : 0;
            covered += Math.abs(spot.intensity() - real.intensity()) < 3 * Math.sqrt(spot.variance()) ? 1 : 0;
        }
        assertThat(right).isGreaterThanOrEqualTo(95);
        assertThat(covered).isGreaterThan((int) (0.85 * normal));
        Path overlay = folder.resolve("overlay.png");
        ImageIO.write(Microarray.overlay(Picture.read(file), found), "png", overlay.toFile());
        assertThat(Picture.read(overlay)).hasDimensions(520, 520);
    }

    @Test
    void aMixtureCodesBandsOfDifferentTexturesBetterThanPlainPca() {
        Random random = new Random(1);
        double[][] pixels = new double[96][256];
        for (int y = 0; y < pixels.length; y++) {
            double angle = 0.75 * Math.floor(y / 24.0);
            for (int x = 0; x < pixels[0].length; x++) {
                double along = x * Math.cos(angle) + y * Math.sin(angle);
                pixels[y][x] =
                        128 + 50 * Math.sin(0.9 * along) + 30 * Math.sin(1.7 * along) + 3 * random.nextGaussian();
            }
        }
        BlockCoder.Errors errors = BlockCoder.compare(pixels);
        assertThat(errors.mixture()).isLessThan(errors.plain());
    }
}
