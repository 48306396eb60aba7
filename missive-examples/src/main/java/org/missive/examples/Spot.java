package org.missive.examples;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;

/** One spot's ellipse, and its intensity above the background with the variance of that. */
record Spot(double x, double y, double radiusX, double radiusY, Flag flag, double intensity, double variance) {
    /** Which of three models explains a spot's pixels best. */
    enum Flag {
        NORMAL,
        MISSING,
        BAD
    }

    /** Prints a slide's spots as CSV. They come grid by grid, and row by row within each. */
    static void print(List<Spot> spots, SlideLayout design, PrintStream out) {
        out.println("grid,row,column,x,y,radiusX,radiusY,flag,intensity,variance");
        for (int index = 0; index < spots.size(); index++) {
            Spot spot = spots.get(index);
            out.printf(
                    Locale.ROOT,
                    "%d,%d,%d,%.2f,%.2f,%.2f,%.2f,%s,%s%n",
                    index / design.spots() + 1,
                    index % design.spots() / design.columns() + 1,
                    index % design.columns() + 1,
                    spot.x,
                    spot.y,
                    spot.radiusX,
                    spot.radiusY,
                    spot.flag,
                    spot.flag == Flag.NORMAL
                            ? String.format(Locale.ROOT, "%.6g,%.6g", spot.intensity, spot.variance)
                            : "NA,NA");
        }
    }
}
