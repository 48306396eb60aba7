package org.missive.examples;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;

/**
 * A 16-bit slide with known spots, for trying {@link Microarray}. Each grid has 10 by 10 spots at a pitch of 20 pixels,
 * and is shifted, stretched and sheared. The spots are ellipses with radii from 4 to 6 that stray from their places, and
 * are from 3 to 60 times as bright as the noise. A tenth are missing, and a twentieth lie under dust.
 */
public final class SimulatedSlide {
    static final String USAGE = "SimulatedSlide SLIDE.tiff [SEED [GRIDS_DOWN GRIDS_ACROSS]]";

    private static final int TILE = 250;
    private static final int LEFT_MARGIN = 70;
    private static final int TOP_MARGIN = 30;
    private static final int OTHER_MARGINS = 10;
    private static final int MOST_GRIDS = 100;

    private final SlideLayout design;
    private final Random random;
    private final double[][] pixels;
    private final List<Spot> spots = new ArrayList<>();

    SimulatedSlide(long seed, int gridsDown, int gridsAcross) {
        design = new SlideLayout(10, 10, 20, 5, gridsDown, gridsAcross);
        if (design.grids() > MOST_GRIDS) {
            throw new BadInputException("the grids", "there may be at most " + MOST_GRIDS);
        }
        random = new Random(new SplittableRandom(seed).nextLong());
        pixels = new double[TOP_MARGIN + TILE * gridsDown + OTHER_MARGINS]
                [LEFT_MARGIN + TILE * gridsAcross + OTHER_MARGINS];
        for (double[] line : pixels) {
            Arrays.setAll(line, x -> 1000 + 100 * random.nextGaussian());
        }
        for (int grid = 0; grid < design.grids(); grid++) {
            int row = grid / gridsAcross;
            double[] map = {
                LEFT_MARGIN + TILE * (grid % gridsAcross + 0.5) + random.nextDouble(-8, 8),
                TOP_MARGIN + TILE * (row + 0.5) + random.nextDouble(-8, 8),
                random.nextDouble(0.97, 1.04),
                random.nextDouble(0.97, 1.04),
                random.nextDouble(-0.03, 0.03),
                random.nextDouble(-0.03, 0.03)
            };
            IntStream.range(0, design.spots()).forEach(spot -> print(design.centre(map, spot)));
        }
    }

    /** Writes a slide as PNG or TIFF, and prints its true spots as {@link Microarray} prints those that it finds. */
    public static void main(String[] arguments) {
        Launcher.launch(SimulatedSlide::run, USAGE, arguments);
    }

    static void run(List<String> arguments, PrintStream out) throws IOException {
        Launcher.requireCount(arguments, 1, 2, 4);
        Path file = Launcher.output(arguments.get(0));
        SimulatedSlide slide = new SimulatedSlide(
                arguments.size() > 1 ? Launcher.count(arguments.get(1), "SEED") : 1,
                arguments.size() > 2 ? Launcher.count(arguments.get(2), "GRIDS_DOWN") : 1,
                arguments.size() > 2 ? Launcher.count(arguments.get(3), "GRIDS_ACROSS") : 1);
        BufferedImage image =
                new BufferedImage(slide.pixels[0].length, slide.pixels.length, BufferedImage.TYPE_USHORT_GRAY);
        for (int y = 0; y < image.getHeight(); y++) {
            image.getRaster().setSamples(0, y, image.getWidth(), 1, 0, slide.pixels[y]);
        }
        Launcher.write(image, file);
        Spot.print(slide.spots, slide.design, out);
    }

    private void print(double[] place) {
        double luck = random.nextDouble();
        Spot spot = new Spot(
                place[0] + 0.8 * random.nextGaussian(),
                place[1] + 0.8 * random.nextGaussian(),
                random.nextDouble(4, 6),
                random.nextDouble(4, 6),
                luck < 0.1 ? Spot.Flag.MISSING : luck < 0.15 ? Spot.Flag.BAD : Spot.Flag.NORMAL,
                300 * Math.exp(random.nextDouble(0, 3)),
                0);
        spots.add(spot);
        for (int y = (int) place[1] - 9; y < place[1] + 9; y++) {
            for (int x = (int) place[0] - 9; x < place[0] + 9; x++) {
                double distance =
                        Math.hypot((x + 0.5 - spot.x()) / spot.radiusX(), (y + 0.5 - spot.y()) / spot.radiusY());
                if (distance < 1 && spot.flag() != Spot.Flag.MISSING) {
                    pixels[y][x] += spot.intensity() * (1 + 0.1 * random.nextGaussian());
                }
                if (spot.flag() == Spot.Flag.BAD && random.nextDouble() < 0.6) {
                    pixels[y][x] += random.nextDouble(500, 6000);
                }
            }
        }
    }

    SlideLayout design() {
        return design;
    }

    double[][] pixels() {
        return pixels;
    }

    List<Spot> spots() {
        return spots;
    }
}
