package org.missive.benchmarks;

import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.dirichlet;
import static org.missive.models.general.Distribution.gaussian;
import static org.missive.models.general.Distribution.wishart;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.math.Logistic;
import org.missive.models.general.Category;
import org.missive.models.general.InferOptions;
import org.missive.models.general.Matrix;
import org.missive.models.general.Model;
import org.missive.models.general.Plate;
import org.missive.models.general.Posterior;
import org.missive.models.general.Real;
import org.missive.models.general.Vector;
import org.missive.models.internal.latent.Gaussians;
import org.missive.models.internal.latent.Subspace;
import org.missive.models.latent.GaussianMixture;
import org.missive.models.latent.Samples;

/**
 * Times a mixture on a million rows beside scikit-learn's BayesianGaussianMixture, and 15 sweeps of a hidden Markov
 * model of 10,000 steps. Each mixture is scored by its mean log density on fresh rows, so that equal work is compared.
 */
public final class LatentSpeed {
    private static final int ROWS = 1_000_000;
    private static final int FRESH_ROWS = 100_000;
    private static final int CLUSTERS = 5;
    private static final int COMPONENTS = 10;
    private static final int SWEEPS = 15;
    private static final int STEPS = 10_000;

    /** Missive's own tolerance for so many cells. */
    private static final double TOLERANCE = 0.2;

    /** A fit begins by updating the parameters and ends by updating the labels, so n iterations are n + 1 sweeps. */
    private static final String RIVAL = """
            import sys, time, warnings, numpy
            from sklearn.mixture import BayesianGaussianMixture
            warnings.simplefilter("ignore")
            count, clusters, components, sweeps = map(int, sys.argv[2:6])
            numbers = numpy.fromfile(sys.argv[1], dtype=">f8").astype(float)
            labels, points = numbers[:count].astype(int), numbers[count:].reshape(-1, 2)
            class Started(BayesianGaussianMixture):
                def _initialize_parameters(self, rows, *others, **named):
                    self._initialize(rows, numpy.eye(components)[labels])
            def run(kind, **options):
                mixture = kind(weight_concentration_prior_type="dirichlet_distribution", weight_concentration_prior=1, random_state=1, **options)
                start = time.time()
                mixture.fit(points[:count])
                print(time.time() - start, mixture.score(points[count:]), mixture.n_iter_ + 1)
            run(BayesianGaussianMixture, n_components=clusters, tol=float(sys.argv[6]))
            run(Started, n_components=components, tol=0, max_iter=sweeps - 1)
            """;

    private LatentSpeed() {}

    private record Timing(double seconds, double logDensity, int sweeps) {
        static Timing parse(String line) {
            double[] numbers =
                    Stream.of(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
            return new Timing(numbers[0], numbers[1], (int) numbers[2]);
        }

        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%6.2f s, %3d sweeps, log density %.5f", seconds, sweeps, logDensity);
        }
    }

    /** Prints the times. It needs Debian's python3-sklearn. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Random random = new Random(1);
        double[][] rows = clusters(ROWS, random);
        double[][] fresh = clusters(FRESH_ROWS, random);
        double[] labels = Arrays.stream(rows)
                .mapToDouble(row -> nearestOfTheFirst(rows, row))
                .toArray();
        List<Timing> ours = List.of(search(rows, fresh), sweep(rows, labels, fresh));
        chain(random);
        List<Timing> theirs = rival(labels, Subspace.flat(rows), Subspace.flat(fresh));
        List<String> tasks = List.of(
                "to convergence: Missive finds how many of 10 components are needed, scikit-learn is told",
                "15 sweeps of 10 components from the same labels");
        for (int task = 0; task < tasks.size(); task++) {
            System.out.printf(
                    Locale.ROOT,
                    "%s%n  Missive      %s%n  scikit-learn %s%n  ratio %.1f%n",
                    tasks.get(task),
                    ours.get(task),
                    theirs.get(task),
                    theirs.get(task).seconds() / ours.get(task).seconds());
        }
    }

    private static double[][] clusters(int count, Random random) {
        return IntStream.range(0, count)
                .mapToObj(row -> new double[] {
                    5 * Math.cos(row % CLUSTERS) + random.nextGaussian(),
                    5 * Math.sin(row % CLUSTERS) + random.nextGaussian()
                })
                .toArray(double[][]::new);
    }

    private static int nearestOfTheFirst(double[][] rows, double[] row) {
        double[] nearness = new double[COMPONENTS];
        Arrays.setAll(nearness, k -> -Math.pow(rows[k][0] - row[0], 2) - Math.pow(rows[k][1] - row[1], 2));
        return Gaussians.largest(nearness);
    }

    /** The first thing that the JVM does, so it is cold. */
    private static Timing search(double[][] rows, double[][] fresh) {
        long start = System.nanoTime();
        GaussianMixture mixture = GaussianMixture.fit(
                Samples.of(rows),
                COMPONENTS,
                GaussianMixture.Precision.FULL,
                InferOptions.defaults().withTolerance(TOLERANCE));
        double seconds = 1e-9 * (System.nanoTime() - start);
        System.out.println(mixture.description() + ", " + mixture.training().outcome());
        return new Timing(
                seconds,
                Arrays.stream(fresh).mapToDouble(mixture::logDensity).average().orElseThrow(),
                mixture.training().outcome().sweeps());
    }

    /** The time includes declaring and compiling the model. */
    private static Timing sweep(double[][] data, double[] labels, double[][] fresh) {
        long start = System.nanoTime();
        Model model = new Model();
        Plate rows = model.plate("row", ROWS);
        Plate components = model.plate("component", COMPONENTS);
        Plate columns = model.plate("column", 2);
        Vector weights = model.variable("weights", dirichlet(Real.of(1).along(components)));
        Category label = model.variable("label", categorical(weights), rows);
        Real mean = model.variable("mean", gaussian(0, 0.1), components, columns);
        Matrix precision =
                model.variable("precision", wishart(Matrix.diagonal(Real.of(10).along(columns)), 2), components);
        model.observe(model.variable("y", gaussian(mean.at(label).along(columns), precision.at(label)), rows), data);
        Posterior posterior = model.infer(
                InferOptions.defaults().withTolerance(0).withMostSweeps(SWEEPS).withStart("label", labels));
        double seconds = 1e-9 * (System.nanoTime() - start);
        Gaussians fitted = new Gaussians(
                posterior.of(weights).means(),
                Gaussians.split(posterior.of(mean).means(), COMPONENTS),
                Arrays.stream(Gaussians.split(posterior.of(precision).means(), COMPONENTS))
                        .map(matrix -> Cholesky.of(matrix).inverse())
                        .toArray(double[][]::new));
        return new Timing(
                seconds,
                Arrays.stream(fresh)
                        .map(fitted::logDensities)
                        .mapToDouble(Logistic::logSumExp)
                        .average()
                        .orElseThrow(),
                posterior.trace().size());
    }

    private static List<Timing> rival(double[]... arrays) throws IOException, InterruptedException {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES
                * Arrays.stream(arrays).mapToInt(array -> array.length).sum());
        Arrays.stream(arrays).flatMapToDouble(Arrays::stream).forEach(bytes::putDouble);
        Path file = Files.write(Files.createTempFile("mixture", ".bin"), bytes.array());
        try {
            Process python = new ProcessBuilder(Stream.of(
                                    "/usr/bin/python3",
                                    "-c",
                                    RIVAL,
                                    file,
                                    ROWS,
                                    CLUSTERS,
                                    COMPONENTS,
                                    SWEEPS,
                                    TOLERANCE)
                            .map(Object::toString)
                            .toList())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String printed = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (python.waitFor() != 0) {
                throw new IOException("scikit-learn did not run; install Debian's python3-sklearn");
            }
            return printed.lines().map(Timing::parse).toList();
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
