package org.missive.benchmarks;

import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.dirichlet;

import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.missive.models.general.Category;
import org.missive.models.general.InferOptions;
import org.missive.models.general.Model;
import org.missive.models.general.Plate;
import org.missive.models.general.Real;
import org.missive.models.general.Vector;

/** Times 15 sweeps of a hidden Markov model of 3 states and 10,000 steps. Both tables are learned, as in ReactiveMP's benchmark. */
public final class HiddenMarkovSpeed {
    private static final int STEPS = 10_000;

    private HiddenMarkovSpeed() {}

    /** Prints the median of 20 runs that follow 40 others. Each includes compiling the model. */
    public static void main(String[] arguments) {
        Random random = new Random(1);
        Model model = new Model();
        Plate time = model.plate("time", STEPS);
        Plate states = model.plate("state", 3);
        Plate before = model.plate("before", 3);
        Vector moves = model.variable("moves", dirichlet(Real.of(1).along(states)), before);
        Vector emissions = model.variable("emissions", dirichlet(Real.of(1).along(model.plate("symbol", 3))), states);
        Category state = model.chain(
                "state",
                time,
                categorical(Real.of(1).along(states)),
                earlier -> categorical(moves.at(before, earlier.value())));
        double[] symbols = IntStream.iterate(0, now -> random.nextDouble() < 0.9 ? now : (now + 1) % 3)
                .limit(STEPS)
                .mapToDouble(now -> random.nextDouble() < 0.85 ? now : random.nextInt(3))
                .toArray();
        model.observe(model.variable("y", categorical(emissions.at(state)), time), symbols);
        InferOptions options =
                InferOptions.defaults().withRestarts(1).withTolerance(0).withMostSweeps(15);
        double[] times = new double[60];
        for (int run = 0; run < times.length; run++) {
            long start = System.nanoTime();
            int sweeps = model.infer(options).trace().size();
            times[run] = sweeps == 15 ? 1e-6 * (System.nanoTime() - start) : Double.NaN;
        }
        Arrays.sort(times, 40, 60);
        System.out.printf(
                Locale.ROOT,
                "chain, 15 sweeps, warm median: %.1f ms (ReactiveMP's published time: 5,600 ms)%n",
                times[50]);
    }
}
