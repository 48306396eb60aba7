package org.missive.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.TextTable;
import org.missive.models.dynamics.Step;
import org.missive.models.dynamics.Tracker;
import org.missive.models.dynamics.VolatilityRule;

/**
 * Repeats the filtering study of Şenöz (2022), Table 4.4, whose figures are means over 11 series, on 100 such sets. The
 * states start at 0 and the filters at N(0, 5). The error is the squared error plus the variance, averaged over time.
 */
public final class TrackingErrors {
    private static final int SETS = 100;
    private static final int SERIES = 11;
    private static final int[] LENGTHS = {50, 100, 250};
    private static final int STEPS = 250;
    private static final int PARTICLES = 400;
    private static final double NOISE = 0.2;
    private static final double DRIFT = 0.05;
    private static final double START = 5;

    /** The observations, and the states of the level and of the layer above. */
    private record Series(double[] values, double[][] states, long seed) {}

    private TrackingErrors() {}

    public static void main(String[] arguments) {
        Tracker joint = Tracker.hgf(2)
                .withKnown("sigma", Math.sqrt(NOISE))
                .withKnown("sd2", Math.sqrt(DRIFT))
                .withKnown("omega1", 0)
                .withPrior("start1", 0, Math.sqrt(START))
                .withPrior("start2", 0, Math.sqrt(START));
        List<Series> all = LongStream.range(0, SETS * SERIES)
                .mapToObj(TrackingErrors::simulate)
                .toList();
        List<Series> lively =
                all.stream().filter(series -> Vectors.sum(series.states[1]) > 0).toList();
        TextTable table = new TextTable("filter", "layer", "50 steps", "100 steps", "250 steps");
        for (VolatilityRule rule : VolatilityRule.values()) {
            add(
                    table,
                    Spelling.of(rule),
                    all,
                    series -> errors(joint.withRule(rule).withIterations(15), series));
        }
        Tracker published = joint.withRule(VolatilityRule.QUADRATURE).withIterations(15);
        add(table, "quadrature, where layer 2 averages above 0", lively, series -> errors(published, series));
        add(table, "joint", all, series -> errors(joint, series));
        add(table, "particles", all, TrackingErrors::particleErrors);
        System.out.print(table + "In brackets is the range that holds 95% of the means over 11 series.\n");
    }

    private static Series simulate(long seed) {
        Randomness random = new Randomness(seed);
        double[] level = new double[STEPS];
        double[] upper = new double[STEPS];
        for (int t = 1; t < STEPS; t++) {
            upper[t] = upper[t - 1] + Math.sqrt(DRIFT) * random.normal();
            level[t] = level[t - 1] + Math.exp(upper[t] / 2) * random.normal();
        }
        return new Series(
                Vectors.along(level, Math.sqrt(NOISE), random.normals(STEPS)), new double[][] {level, upper}, seed);
    }

    /** Adds a row for each layer, from a function that gives a series' errors by layer and step. */
    private static void add(TextTable table, String name, List<Series> all, Function<Series, double[][]> filter) {
        List<double[][]> errors = all.stream().map(filter).toList();
        for (int layer = 0; layer < 2; layer++) {
            List<String> cells = new ArrayList<>(List.of(name, Integer.toString(layer + 1)));
            for (int length : LENGTHS) {
                double[] means = new double[all.size() / SERIES];
                for (int i = 0; i < means.length * SERIES; i++) {
                    means[i / SERIES] += Vectors.sum(Arrays.copyOf(errors.get(i)[layer], length)) / length / SERIES;
                }
                Marginal spread = QuantileMarginal.ofDraws(means);
                cells.add(String.format(
                        Locale.ROOT,
                        "%.2f [%.2f, %.2f]",
                        spread.mean(),
                        spread.quantile(0.025),
                        spread.quantile(0.975)));
            }
            table.add(cells.toArray(String[]::new));
        }
    }

    private static double[][] errors(Tracker tracker, Series series) {
        List<Step> steps = tracker.filter(series.values).steps();
        double[][] errors = new double[2][STEPS];
        for (int k = 0; k < 2 * STEPS; k++) {
            Marginal belief = steps.get(k / 2).layer(k % 2 + 1);
            errors[k % 2][k / 2] = square(belief.mean() - series.states[k % 2][k / 2]) + square(belief.sd());
        }
        return errors;
    }

    /** A draw of the upper layer, with Kalman's belief in the level given its past. */
    private record Particle(double upper, double mean, double variance, double weight) {
        Particle next(double value, double draw) {
            double moved = upper + Math.sqrt(DRIFT) * draw;
            double total = variance + Math.exp(moved) + NOISE;
            double gain = 1 - NOISE / total;
            return new Particle(
                    moved,
                    mean + gain * (value - mean),
                    gain * NOISE,
                    Math.exp(-0.5 * square(value - mean) / total) / Math.sqrt(total));
        }
    }

    private static double[][] particleErrors(Series series) {
        Randomness random = new Randomness(~series.seed);
        Particle[] cloud = new Particle[PARTICLES];
        Arrays.setAll(cloud, i -> new Particle(Math.sqrt(START) * random.normal(), 0, START, 1));
        double[][] errors = new double[2][STEPS];
        Particle[] moved = new Particle[PARTICLES];
        for (int t = 0; t < STEPS; t++) {
            double spacing = 0;
            for (int i = 0; i < PARTICLES; i++) {
                moved[i] = cloud[i].next(series.values[t], random.normal());
                spacing += moved[i].weight / PARTICLES;
            }
            double ahead = moved[0].weight - spacing * random.uniform();
            for (int i = 0, from = 0; i < PARTICLES; i++, ahead -= spacing) {
                while (ahead < 0 && from < PARTICLES - 1) {
                    ahead += moved[++from].weight;
                }
                cloud[i] = moved[from];
                errors[0][t] += (square(cloud[i].mean - series.states[0][t]) + cloud[i].variance) / PARTICLES;
                errors[1][t] += square(cloud[i].upper - series.states[1][t]) / PARTICLES;
            }
        }
        return errors;
    }

    private static double square(double number) {
        return number * number;
    }
}
