package org.missive.examples;

import org.missive.core.BadInputException;

/** A slide as it was printed: an array of grids, each of rows and columns of spots. Lengths are in pixels. */
record SlideLayout(int rows, int columns, double pitch, double radius, int gridsDown, int gridsAcross) {
    /** The spots in one grid. */
    int spots() {
        return rows * columns;
    }

    int grids() {
        return gridsDown * gridsAcross;
    }

    /** A spot's centre under a map: the grid's centre, two scales, then two shears. Pixel x covers x to x + 1. */
    double[] centre(double[] map, int spot) {
        int row = spot / columns;
        double x = pitch * (spot % columns - 0.5 * (columns - 1));
        double y = pitch * (row - 0.5 * (rows - 1));
        return new double[] {map[0] + map[2] * x + map[4] * y, map[1] + map[3] * y + map[5] * x};
    }

    void checkFits(double[][] pixels) {
        if (radius < 2 || pitch <= 2 * radius) {
            throw new BadInputException("RADIUS", "it must be at least 2 pixels, and less than half the pitch");
        }
        if (pitch * rows * gridsDown > 1.1 * pixels.length || pitch * columns * gridsAcross > 1.1 * pixels[0].length) {
            throw new BadInputException(
                    "the grids",
                    "they do not fit a slide of " + pixels[0].length + " by " + pixels.length
                            + " pixels; check the counts and the pitch");
        }
    }
}
