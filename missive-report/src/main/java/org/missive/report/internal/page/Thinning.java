package org.missive.report.internal.page;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Keeps a page small, whatever the size of the data. */
public final class Thinning {
    static final int MOST_POINTS = 2000;
    static final int MOST_BARS = 300;

    private Thinning() {}

    /** Some places from 0 to count − 1, in order: one at random from each of equal runs, and always the same ones. */
    public static int[] sample(int count, int most) {
        int runs = Math.min(count, most);
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, runs)
                .map(run -> random.nextInt(start(run, runs, count), start(run + 1, runs, count)))
                .toArray();
    }

    /** Evenly spaced places, with the first and the last. */
    public static int[] spaced(int count, int most) {
        return count <= most
                ? IntStream.range(0, count).toArray()
                : IntStream.range(0, most)
                        .map(k -> start(k, most - 1, count - 1))
                        .toArray();
    }

    /** The values at some places. */
    public static double[] pick(double[] values, int[] places) {
        return Arrays.stream(places).mapToDouble(place -> values[place]).toArray();
    }

    /** The ends of a series and the places of each short run's least and greatest value, so that no spike is lost. */
    static int[] peaks(double[] values) {
        if (values.length <= MOST_POINTS) {
            return spaced(values.length, MOST_POINTS);
        }
        int runs = MOST_POINTS / 2 - 1;
        IntStream.Builder kept = IntStream.builder().add(0).add(values.length - 1);
        for (int run = 0; run < runs; run++) {
            int least = start(run, runs, values.length);
            int greatest = least;
            for (int i = least; i < start(run + 1, runs, values.length); i++) {
                least = values[i] < values[least] || Double.isNaN(values[least]) ? i : least;
                greatest = values[i] > values[greatest] || Double.isNaN(values[greatest]) ? i : greatest;
            }
            kept.add(least).add(greatest);
        }
        return kept.build().sorted().distinct().toArray();
    }

    /** A band at fewer positions, each as wide as the band ever is near it. */
    static double[][] envelope(double[] x, double[] lower, double[] upper) {
        int[] kept = spaced(x.length, MOST_POINTS / 2);
        double[][] band = {pick(x, kept), new double[kept.length], new double[kept.length]};
        for (int k = 0; k < kept.length; k++) {
            int from = k == 0 ? 0 : (kept[k - 1] + kept[k]) / 2 + 1;
            int to = k == kept.length - 1 ? x.length : (kept[k] + kept[k + 1]) / 2 + 1;
            band[1][k] = Arrays.stream(lower, from, to)
                    .filter(Double::isFinite)
                    .min()
                    .orElse(Double.NaN);
            band[2][k] = Arrays.stream(upper, from, to)
                    .filter(Double::isFinite)
                    .max()
                    .orElse(Double.NaN);
        }
        return band;
    }

    /** Drops the digits that matter neither to a value's size nor to its place among the others. */
    static List<Number> rounded(double[] values) {
        DoubleSummaryStatistics all =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        double range = all.getMax() - all.getMin();
        List<Number> rounded = new ArrayList<>(values.length);
        for (double value : values) {
            double unit = Math.min(Math.abs(value), range / 10);
            if (value == Math.rint(value) && Math.abs(value) < 1e15) {
                rounded.add((long) value);
            } else if (unit > 0 && Double.isFinite(unit) && Double.isFinite(value)) {
                int decimals = 3 - (int) Math.floor(Math.log10(unit));
                rounded.add(BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .doubleValue());
            } else {
                rounded.add(value);
            }
        }
        return rounded;
    }

    private static int start(int run, int runs, int count) {
        return (int) ((long) run * count / runs);
    }
}
