package org.missive.examples;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;

/** A slide with its spots ringed: normal ones in green, missing ones in blue and bad ones in red. */
final class Overlay {
    private static final int LARGEST_ENLARGED = 2000;

    private Overlay() {}

    static BufferedImage of(double[][] pixels, List<Spot> spots) {
        int zoom = Math.max(pixels.length, pixels[0].length) > LARGEST_ENLARGED ? 1 : 2;
        BufferedImage image =
                new BufferedImage(zoom * pixels[0].length, zoom * pixels.length, BufferedImage.TYPE_INT_RGB);
        double[] sorted =
                Arrays.stream(pixels).flatMapToDouble(Arrays::stream).sorted().toArray();
        double dark = sorted[sorted.length / 10];
        double range = Math.max(sorted[sorted.length - 1 - sorted.length / 1000] - dark, 1e-9);
        for (int y = 0; y < image.getHeight(); y++) {
            for (int x = 0; x < image.getWidth(); x++) {
                double light = Math.max(0, Math.min((pixels[y / zoom][x / zoom] - dark) / range, 1));
                image.setRGB(x, y, 0x010101 * (int) (255 * Math.sqrt(light)));
            }
        }
        spots.forEach(spot -> ring(image, zoom, spot));
        return image;
    }

    private static void ring(BufferedImage image, int zoom, Spot spot) {
        int colour = switch (spot.flag()) {
            case NORMAL -> 0x30e060;
            case MISSING -> 0x4090ff;
            case BAD -> 0xff4030;
        };
        for (int degrees = 0; degrees < 360; degrees++) {
            int x = (int) (zoom * (spot.x() + spot.radiusX() * Math.cos(Math.toRadians(degrees))));
            int y = (int) (zoom * (spot.y() + spot.radiusY() * Math.sin(Math.toRadians(degrees))));
            if (x >= 0 && x < image.getWidth() && y >= 0 && y < image.getHeight()) {
                image.setRGB(x, y, colour);
            }
        }
    }
}
