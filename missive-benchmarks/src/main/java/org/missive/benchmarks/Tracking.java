package org.missive.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import org.missive.core.Marginal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.TextTable;
import org.missive.models.dynamics.Track;
import org.missive.models.dynamics.Tracker;
import org.missive.models.dynamics.VolatilityRule;

/**
 * Times the two-layer filter on 10,000 steps, and the smoother of a local level against R's KalmanSmooth on the same
 * series. R is run if {@code Rscript} is on the path.
 */
public final class Tracking {
    private static final int STEPS = 10_000;
    private static final int SMOOTHED = 100_000;
    private static final int RUNS = 21;
    private static final String SCRIPT = """
            y <- scan(commandArgs(TRUE)[1], quiet = TRUE)
            one <- function(x) matrix(x, 1, 1)
            model <- list(T = one(1), Z = 1, h = 0.2, V = one(1), a = 0, P = one(5), Pn = one(6))
            times <- replicate(11, system.time(for (i in 1:5) KalmanSmooth(y, model))[["elapsed"]] / 5)
            fit <- KalmanSmooth(y, model)
            cat(1000 * median(times), fit$smooth, fit$var, sep = "\\n")
            """;

    private Tracking() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        double[] series = simulate(STEPS, 0.05);
        Tracker known = Tracker.hgf(2)
                .withKnown("sigma", Math.sqrt(0.2))
                .withKnown("sd2", Math.sqrt(0.05))
                .withKnown("omega1", 0);
        TextTable table = new TextTable("task", "median ms");
        for (VolatilityRule rule : VolatilityRule.values()) {
            Tracker tracker = known.withRule(rule).withIterations(15);
            time(table, "filter, 15 iterations, " + Spelling.of(rule), () -> tracker.filter(series));
        }
        time(table, "filter, joint", () -> known.filter(series));
        time(table, "filter, defaults, learning", () -> Tracker.hgf(2).filter(series));
        double[] steady = simulate(SMOOTHED, 0);
        Tracker level = Tracker.localLevel()
                .withKnown("sigma", Math.sqrt(0.2))
                .withKnown("sd1", 1)
                .withPrior("start1", 0, Math.sqrt(5));
        time(table, "smoother, local level, 100,000 steps", () -> level.smooth(steady));
        String agreement = compare(steady, level.smooth(steady), table);
        System.out.print(table + agreement + "\n");
    }

    private static double[] simulate(int steps, double upperVariance) {
        Randomness random = new Randomness(1);
        double[] series = new double[steps];
        double upper = 0;
        double level = 0;
        for (int t = 0; t < steps; t++) {
            // Over so many steps a pure walk would take the variance through dozens of orders of magnitude.
            upper = 0.995 * upper + Math.sqrt(upperVariance) * random.normal();
            level += Math.exp(upper / 2) * random.normal();
            series[t] = level + Math.sqrt(0.2) * random.normal();
        }
        return series;
    }

    private static void time(TextTable table, String task, Supplier<Track> run) {
        double[] times = new double[RUNS];
        for (int i = -RUNS / 3; i < RUNS; i++) {
            long start = System.nanoTime();
            if (!Double.isFinite(run.get().freeEnergy())) {
                throw new IllegalStateException(task + " gave no finite free energy");
            }
            times[Math.max(i, 0)] = (System.nanoTime() - start) / 1e6;
        }
        Arrays.sort(times);
        table.add(task, TextTable.fixed(times[RUNS / 2], 1));
    }

    private static String compare(double[] series, Track ours, TextTable table)
            throws IOException, InterruptedException {
        Path data = Files.createTempFile("series", ".txt");
        Path script = Files.createTempFile("smooth", ".R");
        try {
            Files.write(data, Arrays.stream(series).mapToObj(Double::toString).toList());
            Files.writeString(script, "options(digits = 15)\n" + SCRIPT);
            Process process;
            try {
                process = new ProcessBuilder("Rscript", script.toString(), data.toString())
                        .redirectError(ProcessBuilder.Redirect.INHERIT)
                        .start();
            } catch (IOException absent) {
                return "Rscript was not found, so KalmanSmooth was not run.";
            }
            double[] theirs = process.inputReader(StandardCharsets.UTF_8)
                    .lines()
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            if (process.waitFor() != 0) {
                throw new IllegalStateException("R failed");
            }
            table.add("R's KalmanSmooth, the same series", TextTable.fixed(theirs[0], 1));
            double gap = 0;
            for (int t = 0; t < series.length; t++) {
                Marginal level = ours.steps().get(t).level();
                gap = Math.max(
                        gap,
                        Math.abs(level.mean() - theirs[1 + t])
                                + Math.abs(level.sd() - Math.sqrt(theirs[1 + series.length + t])));
            }
            return String.format(
                    Locale.ROOT, "The smoothers' means and standard deviations differ by at most %.1e.", gap);
        } finally {
            Files.delete(data);
            Files.delete(script);
        }
    }
}
