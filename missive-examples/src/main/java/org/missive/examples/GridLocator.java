package org.missive.examples;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the affine maps that lay printed grids of spots on an image: first the array of grids, then each grid by a regular search and a local one. */
final class GridLocator {
    private static final double SCALE_SD = 0.3;
    private static final double SHEAR_SD = 0.02;

    private final SlideLayout design;

    /** The sums of all pixels above and to the left of each corner. */
    private final double[][] sums;

    /** Intensities are clipped, so that a few bright spots or specks do not outweigh many dim ones. */
    GridLocator(double[][] pixels, SlideLayout design) {
        this.design = design;
        double[] sorted =
                Arrays.stream(pixels).flatMapToDouble(Arrays::stream).sorted().toArray();
        double floor = sorted[sorted.length / 2];
        double covered = Math.min(
                0.4, Math.PI * design.grids() * design.spots() * design.radius() * design.radius() / sorted.length);
        double range = Math.max(sorted[(int) ((1 - 0.5 * covered) * (sorted.length - 1))] - floor, 1e-9);
        sums = new double[pixels.length + 1][pixels[0].length + 1];
        for (int y = 0; y < pixels.length; y++) {
            for (int x = 0; x < pixels[0].length; x++) {
                sums[y + 1][x + 1] =
                        Math.min((pixels[y][x] - floor) / range, 1) + sums[y][x + 1] + sums[y + 1][x] - sums[y][x];
            }
        }
    }

    /** Each grid's map, row by row. */
    List<double[]> locate() {
        double[] xs = evenlySpaced(sums[sums.length - 1], design.gridsAcross(), design.columns());
        double[] ys = evenlySpaced(
                Arrays.stream(sums).mapToDouble(line -> line[line.length - 1]).toArray(),
                design.gridsDown(),
                design.rows());
        return IntStream.range(0, design.grids())
                .mapToObj(grid -> near(xs[grid % xs.length], ys[grid / xs.length]))
                .toList();
    }

    /** The centres of evenly spaced bands, each as wide as a grid, that hold the most light. Takes the light before each place on an axis. */
    private double[] evenlySpaced(double[] before, int grids, int spots) {
        int length = before.length - 1;
        int width = Math.min((int) (design.pitch() * spots), length / grids);
        int widest = grids == 1 ? width : (length - width) / (grids - 1);
        double[] best = {};
        double top = Double.NEGATIVE_INFINITY;
        for (int spacing = width; spacing <= widest; spacing++) {
            for (int first = 0; first + (grids - 1) * spacing + width <= length; first++) {
                double light = 0;
                double[] centres = new double[grids];
                for (int grid = 0, from = first; grid < grids; grid++, from += spacing) {
                    light += before[from + width] - before[from];
                    centres[grid] = from + 0.5 * width;
                }
                best = light > top ? centres : best;
                top = Math.max(top, light);
            }
        }
        return best;
    }

    /** The best map whose centre is near a point. */
    private double[] near(double x, double y) {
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
