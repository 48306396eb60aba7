package org.missive.examples;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The pixels around each spot's expected place, and how well an ellipse divides them. Inside and outside each have an
 * unknown histogram of intensities with a Dirichlet prior, which is integrated out. An ellipse is its centre, from the
 * expected place, and its two radii.
 */
final class Windows {
    private static final int BINS = 40;

    /** A spot's brightness is its own, so its prior counts for few pixels. The background's counts for a whole window. */
    private static final double WEAK = 20;

    private final double[][] centres;
    private final double radius;
    private final int side;
    private final double[][] values;
    private final int[][] bins;
    private final int[][] totals;
    private final Histogram spot;
    private final Histogram background;
    private final Histogram obscured;

    /** Logarithms of rising factorials: of each bin's prior count, and last of their total. */
    private record Histogram(double[][] rising) {
        static Histogram of(double[] counts, double strength, int most) {
            double total = Arrays.stream(counts).sum() + BINS;
            double[][] rising = new double[BINS + 1][most + 1];
            for (int bin = 0; bin <= BINS; bin++) {
                for (int count = 0; count < most; count++) {
                    rising[bin][count + 1] = rising[bin][count]
                            + Math.log(count + (bin == BINS ? strength : strength * (counts[bin] + 1) / total));
                }
            }
            return new Histogram(rising);
        }

        double logProbability(int[] counts) {
            double sum = 0;
            int total = 0;
            for (int bin = 0; bin < BINS; bin++) {
                sum += rising[bin][counts[bin]];
                total += counts[bin];
            }
            return sum - rising[BINS][total];
        }
    }

    Windows(double[][] pixels, double[][] centres, SlideLayout design) {
        this.centres = centres;
        this.radius = design.radius();
        this.side = (int) design.pitch();
        this.values = new double[centres.length][side * side];
        for (int window = 0; window < centres.length; window++) {
            int left = corner(window, 0);
            int top = corner(window, 1);
            Arrays.setAll(
                    values[window],
                    at -> pixels[Math.max(0, Math.min(top + at / side, pixels.length - 1))][
                            Math.max(0, Math.min(left + at % side, pixels[0].length - 1))]);
        }
        double[] sorted =
                Arrays.stream(values).flatMapToDouble(Arrays::stream).sorted().toArray();
        double[] edges = IntStream.range(1, BINS)
                .mapToDouble(bin -> sorted[(int) ((long) bin * sorted.length / BINS)])
                .toArray();
        this.bins = Arrays.stream(values)
                .map(own -> Arrays.stream(own)
                        .mapToInt(value -> (int) Arrays.stream(edges)
                                .filter(edge -> edge < value)
                                .count())
                        .toArray())
                .toArray(int[][]::new);
        this.totals = IntStream.range(0, centres.length).mapToObj(this::counts).toArray(int[][]::new);
        double[][] counts = new double[3][BINS];
        for (int window = 0; window < centres.length; window++) {
            for (int at = 0; at < side * side; at++) {
                double distance = distance(window, at, new double[] {0, 0, radius, radius});
                counts[distance < 0.6 ? 0 : distance > 2 ? 1 : 2][bins[window][at]]++;
            }
        }
        double ratio = (1 + Arrays.stream(counts[1]).sum())
                / (1 + Arrays.stream(counts[0]).sum());
        this.spot = Histogram.of(counts[0], WEAK, side * side);
        this.background = Histogram.of(counts[1], side * side, side * side);
        this.obscured = Histogram.of(
                IntStream.range(0, BINS)
                        .mapToDouble(bin -> ratio * counts[0][bin] + counts[1][bin])
                        .toArray(),
                WEAK,
                side * side);
    }

    private int corner(int window, int axis) {
        return (int) Math.round(centres[window][axis] - 0.5 * side);
    }

    /** Below 1 for a pixel whose middle is inside the ellipse. */
    private double distance(int window, int at, double[] ellipse) {
        int line = at / side;
        double x = (corner(window, 0) + at % side + 0.5 - centres[window][0] - ellipse[0]) / ellipse[2];
        double y = (corner(window, 1) + line + 0.5 - centres[window][1] - ellipse[1]) / ellipse[3];
        return x * x + y * y;
    }

    /** An ellipse that is too small is ruled out, since with no pixels it would pass for a missing spot. */
    double logNormal(int window, double[] ellipse) {
        if (Math.min(ellipse[2], ellipse[3]) < 0.4 * radius
                || Math.max(Math.abs(ellipse[0]), Math.abs(ellipse[1])) > side / 3.0) {
            return Double.NEGATIVE_INFINITY;
        }
        int[] inside = new int[BINS];
        int[] outside = totals[window].clone();
        double left = corner(window, 0) + 0.5 - centres[window][0] - ellipse[0];
        double top = corner(window, 1) + 0.5 - centres[window][1] - ellipse[1];
        for (int line = 0; line < side; line++) {
            double height = (top + line) / ellipse[3];
            if (Math.abs(height) < 1) {
                double reach = ellipse[2] * Math.sqrt(1 - height * height);
                for (int x = (int) Math.max(0, Math.ceil(-reach - left)); x < side && left + x < reach; x++) {
                    inside[bins[window][line * side + x]]++;
                    outside[bins[window][line * side + x]]--;
                }
            }
        }
        return spot.logProbability(inside) + background.logProbability(outside);
    }

    double logMissing(int window) {
        return background.logProbability(totals[window]);
    }

    double logObscured(int window) {
        return obscured.logProbability(totals[window]);
    }

    private int[] counts(int window) {
        int[] counts = new int[BINS];
        Arrays.stream(bins[window]).forEach(bin -> counts[bin]++);
        return counts;
    }

    /** The mean inside an ellipse less the mean outside, and the variance that the pixels' noise gives that. */
    double[] intensity(int window, double[] ellipse) {
        double[] result = new double[2];
        for (int sign : new int[] {1, -1}) {
            double[] own = IntStream.range(0, side * side)
                    .filter(at -> (distance(window, at, ellipse) < 1) == (sign > 0))
                    .mapToDouble(at -> values[window][at])
                    .toArray();
            double mean = Arrays.stream(own).average().orElse(Double.NaN);
            result[0] += sign * mean;
            result[1] += Arrays.stream(own)
                            .map(value -> (value - mean) * (value - mean))
                            .sum()
                    / own.length
                    / (own.length - 1);
        }
        return result;
    }
}
