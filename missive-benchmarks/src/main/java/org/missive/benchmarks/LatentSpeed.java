package org.missive.benchmarks;

import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.dirichlet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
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
import org.missive.models.latent.GaussianMixture;
import org.missive.models.latent.Samples;

/** Times a mixture on a million rows beside scikit-learn, and 15 sweeps of a hidden Markov model of 10,000 steps. */
public final class LatentSpeed {
    private static final int ROWS = 1_000_000;
    private static final int STEPS = 10_000;
    private static final String RIVAL = """
            import sys, time, warnings, numpy
            from sklearn.mixture import BayesianGaussianMixture
            warnings.simplefilter("ignore")
            rows = numpy.fromfile(sys.argv[1], dtype=">f8").astype(float).reshape(-1, 2)
            start = time.time()
            fit = BayesianGaussianMixture(n_components=10, max_iter=int(sys.argv[2]), random_state=1).fit(rows)
            print("scikit-learn: %.2f s, %d iterations, converged %s, %d components above 1%%"
                  % (time.time() - start, fit.n_iter_, fit.converged_, (fit.weights_ > 0.01).sum()))
            """;

    private LatentSpeed() {}

    /** Takes the most iterations for scikit-learn, whose own default is 100. It needs Debian's python3-sklearn. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Random random = new Random(1);
        double[][] rows = IntStream.range(0, ROWS)
                .mapToObj(row -> new double[] {
                    5 * Math.cos(row % 5) + random.nextGaussian(), 5 * Math.sin(row % 5) + random.nextGaussian()
                })
                .toArray(double[][]::new);
        long start = System.nanoTime();
        GaussianMixture mixture =
                GaussianMixture.fit(Samples.of(rows), 10, GaussianMixture.Precision.FULL, InferOptions.defaults());
        System.out.printf(
                Locale.ROOT,
                "Missive, cold: %.2f s, %s, %s%n",
                1e-9 * (System.nanoTime() - start),
                mixture.description(),
                mixture.training().outcome());
        chain(random);
        ByteBuffer bytes = ByteBuffer.allocate(2 * Double.BYTES * ROWS);
        Arrays.stream(rows).flatMapToDouble(Arrays::stream).forEach(bytes::putDouble);
        Path file = Files.write(Files.createTempFile("mixture", ".bin"), bytes.array());
        try {
            new ProcessBuilder(
                            "/usr/bin/python3",
                            "-c",
                            RIVAL,
                            file.toString(),
                            arguments.length > 0 ? arguments[0] : "100")
                    .inheritIO()
                    .start()
                    .waitFor();
        } finally {
            Files.delete(file);
        }
    }

    /** Both tables are learned, as in ReactiveMP's benchmark. The time includes compiling the model. */
    private static void chain(Random random) {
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
