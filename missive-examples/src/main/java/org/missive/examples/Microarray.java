package org.missive.examples;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import org.missive.core.BadInputException;
import org.missive.models.latent.Picture;

/** Measures the spots of a microarray slide, after chapter 4 of Winn (2003), "Variational Message Passing and its Applications". */
public final class Microarray {
    private static final String USAGE =
            "usage: Microarray SLIDE ROWS COLUMNS PITCH RADIUS OVERLAY.png [GRIDS_DOWN GRIDS_ACROSS]";
    private static final int ZOOM = 2;

    private Microarray() {}

    /** Takes a PNG or TIFF slide and the design of one grid, in pixels. Prints a CSV row for each spot and writes an overlay. */
    public static void main(String[] arguments) {
        try {
            if (arguments.length != 6 && arguments.length != 8) {
                throw new IllegalArgumentException("six or eight arguments are needed");
            }
            GridLocator.Design design = new GridLocator.Design(
                    Integer.parseInt(arguments[1]),
                    Integer.parseInt(arguments[2]),
                    Double.parseDouble(arguments[3]),
                    Double.parseDouble(arguments[4]));
            double[][] pixels = Picture.read(Path.of(arguments[0]));
            if (Files.exists(Path.of(arguments[5])) && Files.isSameFile(Path.of(arguments[0]), Path.of(arguments[5]))) {
                throw new IllegalArgumentException("the overlay would overwrite the slide");
            }
            List<SpotFinder.Spot> spots = arguments.length == 6
                    ? analyse(pixels, design, 1, 1)
                    : analyse(pixels, design, Integer.parseInt(arguments[6]), Integer.parseInt(arguments[7]));
            System.out.println("spot,x,y,radiusX,radiusY,flag,intensity,variance");
            for (int index = 0; index < spots.size(); index++) {
                SpotFinder.Spot spot = spots.get(index);
                System.out.printf(
                        Locale.ROOT,
                        "%d,%.2f,%.2f,%.2f,%.2f,%s,%.6g,%.4g%n",
                        index + 1,
                        spot.x(),
                        spot.y(),
                        spot.radiusX(),
                        spot.radiusY(),
                        spot.flag(),
                        spot.intensity(),
                        spot.variance());
            }
            try (OutputStream overlay = Files.newOutputStream(Path.of(arguments[5]))) {
                ImageIO.write(overlay(pixels, spots), "png", overlay);
            }
        } catch (BadInputException | IllegalArgumentException | IOException bad) {
            System.err.println(bad.getMessage() + "\n" + USAGE);
            System.exit(2);
        }
    }

    /** The slide is cut into equal tiles, with one grid near the middle of each. */
    static List<SpotFinder.Spot> analyse(double[][] pixels, GridLocator.Design design, int down, int across) {
        if (Math.min(Math.min(design.rows(), design.columns()), Math.min(down, across)) < 1
                || !(design.radius() >= 2 && design.pitch() > 2 * design.radius())
                || design.pitch() * design.rows() * down > 1.1 * pixels.length
                || design.pitch() * design.columns() * across > 1.1 * pixels[0].length) {
            throw new IllegalArgumentException(
                    "the grids must fit the slide, with a radius of at least 2 and a pitch of more than twice that");
        }
        GridLocator locator = new GridLocator(pixels, design);
        List<SpotFinder.Spot> spots = new ArrayList<>();
        for (int row = 0; row < down; row++) {
            for (int column = 0; column < across; column++) {
                spots.addAll(new SpotFinder(
                                pixels,
                                design,
                                locator.locate(
                                        (column + 0.5) * pixels[0].length / across, (row + 0.5) * pixels.length / down))
                        .find());
            }
        }
        return spots;
    }

    /** Normal spots are ringed in green, missing ones in blue and bad ones in red. */
    static BufferedImage overlay(double[][] pixels, List<SpotFinder.Spot> spots) {
        BufferedImage image =
                new BufferedImage(ZOOM * pixels[0].length, ZOOM * pixels.length, BufferedImage.TYPE_INT_RGB);
        double brightest =
                Arrays.stream(pixels).flatMapToDouble(Arrays::stream).max().orElseThrow();
        for (int y = 0; y < image.getHeight(); y++) {
            for (int x = 0; x < image.getWidth(); x++) {
                image.setRGB(
                        x, y, 0x010101 * (int) (255 * Math.sqrt(Math.max(0, pixels[y / ZOOM][x / ZOOM] / brightest))));
            }
        }
        for (SpotFinder.Spot spot : spots) {
            int colour = switch (spot.flag()) {
                case NORMAL -> 0x30e060;
                case MISSING -> 0x4090ff;
                case BAD -> 0xff4030;
            };
            for (int degrees = 0; degrees < 360; degrees++) {
                int x = (int) (ZOOM * (spot.x() + spot.radiusX() * Math.cos(Math.toRadians(degrees))));
                int y = (int) (ZOOM * (spot.y() + spot.radiusY() * Math.sin(Math.toRadians(degrees))));
                image.setRGB(
                        Math.max(0, Math.min(x, image.getWidth() - 1)),
                        Math.max(0, Math.min(y, image.getHeight() - 1)),
                        colour);
            }
        }
        return image;
    }
}
