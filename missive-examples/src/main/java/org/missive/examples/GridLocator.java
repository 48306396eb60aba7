package org.missive.examples;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds the affine map that lays a printed grid of spots on an image, by a regular search and then a local one. */
final class GridLocator {
    private static final double SCALE_SD = 0.3;
    private static final double SHEAR_SD = 0.02;

    private final Design design;

    /** The sums of all pixels above and to the left of each corner. */
    private final double[][] sums;

    /** A grid as it was printed, in pixels. */
    record Design(int rows, int columns, double pitch, double radius) {
        int spots() {
            return rows * columns;
        }

        /** A spot's centre under a map: the grid's centre, two scales, then two shears. Pixel x covers x to x + 1. */
        double[] centre(double[] map, int spot) {
            int row = spot / columns;
            double x = pitch * (spot % columns - 0.5 * (columns - 1));
            double y = pitch * (row - 0.5 * (rows - 1));
            return new double[] {map[0] + map[2] * x + map[4] * y, map[1] + map[3] * y + map[5] * x};
        }
    }

    /** Intensities are clipped, so that a few bright spots or specks do not outweigh many dim ones. */
    GridLocator(double[][] pixels, Design design) {
        this.design = design;
        double[] sorted =
                Arrays.stream(pixels).flatMapToDouble(Arrays::stream).sorted().toArray();
        double floor = sorted[sorted.length / 2];
        double covered = Math.min(0.4, design.spots() * Math.PI * design.radius() * design.radius() / sorted.length);
        double range = Math.max(sorted[(int) ((1 - 0.5 * covered) * (sorted.length - 1))] - floor, 1e-9);
        sums = new double[pixels.length + 1][pixels[0].length + 1];
        for (int y = 0; y < pixels.length; y++) {
            for (int x = 0; x < pixels[0].length; x++) {
                sums[y + 1][x + 1] =
                        Math.min((pixels[y][x] - floor) / range, 1) + sums[y][x + 1] + sums[y + 1][x] - sums[y][x];
            }
        }
    }

    /** The best map whose centre is near a point. */
    double[] locate(double x, double y) {
        double[] best = {x, y, 1, 1, 0, 0};
        double top = score(best);
        double step = design.pitch() / 8;
        for (int at = 0; at < 17 * 17 * 7 * 7; at++) {
            int[] place = {at % 17 - 8, at / 17 % 17 - 8, at / 289 % 7 - 3, at / 2023 - 3};
            double[] map = {x + step * place[0], y + step * place[1], 1 + 0.02 * place[2], 1 + 0.02 * place[3], 0, 0};
            double score = score(map);
            best = score > top ? map : best;
            top = Math.max(top, score);
        }
        // A grid that is one row or column out is a local optimum, so the search starts again from each such shift.
        double[] found = best;
        return IntStream.range(0, 9)
                .mapToObj(shift -> new int[] {shift % 3 - 1, shift / 3 - 1})
                .map(shift -> refine(new double[] {
                    found[0] + shift[0] * design.pitch() * found[2],
                    found[1] + shift[1] * design.pitch() * found[3],
                    found[2],
                    found[3],
                    0,
                    0
                }))
                .max(Comparator.comparingDouble(this::score))
                .orElseThrow();
    }

    private double[] refine(double[] start) {
        double[] best = start;
        double reach = 0.5 * design.pitch() * Math.max(design.rows(), design.columns());
        for (double step = design.radius() / 2; step > 0.02; ) {
            double[] before = best;
            for (int move = 0; move < 12; move++) {
                double[] map = best.clone();
                map[move / 2] += (move % 2 == 0 ? step : -step) / (move < 4 ? 1 : reach);
                best = score(map) > score(best) ? map : best;
            }
            step /= Arrays.equals(best, before) ? 2 : 1;
        }
        return best;
    }

    /** The light inside squares of the spots' area, plus the log prior of the map. */
    private double score(double[] map) {
        double half = 0.5 * Math.sqrt(Math.PI) * design.radius();
        double score = -0.5
                * (Math.pow(Math.hypot(map[2] - 1, map[3] - 1) / SCALE_SD, 2)
                        + Math.pow(Math.hypot(map[4], map[5]) / SHEAR_SD, 2));
        for (int spot = 0; spot < design.spots(); spot++) {
            double[] at = design.centre(map, spot);
            score += sum(at[0] + half, at[1] + half)
                    + sum(at[0] - half, at[1] - half)
                    - sum(at[0] + half, at[1] - half)
                    - sum(at[0] - half, at[1] + half);
        }
        return score;
    }

    private double sum(double toX, double toY) {
        double x = Math.max(0, Math.min(toX, sums[0].length - 1.001));
        double y = Math.max(0, Math.min(toY, sums.length - 1.001));
        int left = (int) x;
        int top = (int) y;
        double above = sums[top][left] + (x - left) * (sums[top][left + 1] - sums[top][left]);
        double below = sums[top + 1][left] + (x - left) * (sums[top + 1][left + 1] - sums[top + 1][left]);
        return above + (y - top) * (below - above);
    }
}
