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
import org.missive.models.internal.latent.Runs;
import org.missive.models.latent.GaussianMixture;
import org.missive.models.latent.Samples;

/**
 * Times a mixture on a million rows beside scikit-learn's BayesianGaussianMixture. Each fit is scored by its mean log density on fresh rows, so that equal work is compared.
 */
public final class LatentSpeed {
    private static final int ROWS = 1_000_000;
    private static final int FRESH_ROWS = 100_000;
    private static final int CLUSTERS = 5;
    private static final int COMPONENTS = 10;
    private static final int SWEEPS = 15;

    /** Missive's own tolerance for so many cells. */
    private static final double TOLERANCE = 0.2;

    /** A fit begins by updating the parameters and ends by updating the labels, so n iterations are n + 1 sweeps. */
    private static final String RIVAL = """
            import sys, time, warnings, numpy
            from sklearn.mixture import BayesianGaussianMixture
            warnings.simplefilter("ignore")
            count, clusters, components, sweeps, most = map(int, sys.argv[2:7])
            numbers = numpy.fromfile(sys.argv[1], dtype=">f8").astype(float)
            labels, points = numbers[:count].astype(int), numbers[count:].reshape(-1, 2)
            class Started(BayesianGaussianMixture):
                def _initialize_parameters(self, rows, *others, **named):
                    self._initialize(rows, numpy.eye(components)[labels])
            def run(kind, **options):
                mixture = kind(weight_concentration_prior_type="dirichlet_distribution", weight_concentration_prior=1, random_state=0, **options)
                start = time.time()
                mixture.fit(points[:count])
                print(time.time() - start, mixture.score(points[count:]), mixture.n_iter_ + 1, (mixture.weights_ > 0.01).sum())
            run(Started, n_components=components, tol=0, max_iter=sweeps - 1)
            for size in components, clusters:
                run(BayesianGaussianMixture, n_components=size, tol=float(sys.argv[7]), max_iter=most - 1)
            """;

    private LatentSpeed() {}

    private record Timing(double seconds, double logDensity, int sweeps, int components) {
        static Timing parse(String line) {
            double[] numbers =
                    Stream.of(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
            return new Timing(numbers[0], numbers[1], (int) numbers[2], (int) numbers[3]);
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "%6.2f s, %3d sweeps, %2d components above 1%%, log density %.5f",
                    seconds,
                    sweeps,
                    components,
                    logDensity);
        }
    }

    /** Takes the most sweeps that scikit-learn may make to converge; the default is 100. It needs Debian's python3-sklearn. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Random random = new Random(1);
        double[][] rows = clusters(ROWS, random);
        double[][] fresh = clusters(FRESH_ROWS, random);
        double[] labels = Arrays.stream(rows)
                .mapToDouble(row -> nearestOfTheFirst(rows, row))
                .toArray();
        Timing searched = search(rows, fresh);
        Timing swept = sweep(rows, labels, fresh);
        List<Timing> theirs =
                rival(arguments.length > 0 ? arguments[0] : "100", labels, Runs.flat(rows), Runs.flat(fresh));
        print("15 sweeps of 10 components from the same labels", swept, theirs.get(0));
        print("to convergence, with at most 10 components", searched, theirs.get(1));
        print("the same, but scikit-learn is told that there are 5", searched, theirs.get(2));
    }

    private static void print(String task, Timing ours, Timing theirs) {
        System.out.printf(
                Locale.ROOT,
                "%s%n  Missive      %s%n  scikit-learn %s%n  ratio %.1f%n",
                task,
                ours,
                theirs,
                theirs.seconds() / ours.seconds());
    }

    private static int sizeable(double[] weights) {
        return (int) Arrays.stream(weights).filter(weight -> weight > 0.01).count();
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
        return Runs.largest(nearness);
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

        return new Timing(
                seconds,
                Arrays.stream(fresh).mapToDouble(mixture::logDensity).average().orElseThrow(),
                mixture.training().outcome().sweeps(),
                sizeable(mixture.weights()));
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
                Runs.split(posterior.of(mean).means(), COMPONENTS),
                Arrays.stream(Runs.split(posterior.of(precision).means(), COMPONENTS))
                        .map(matrix -> Cholesky.of(matrix).inverse())
                        .toArray(double[][]::new));
        return new Timing(
                seconds,
                Arrays.stream(fresh)
                        .map(fitted::logDensities)
                        .mapToDouble(Logistic::logSumExp)
                        .average()
                        .orElseThrow(),
                posterior.trace().size(),
                sizeable(fitted.weights()));
    }

    private static List<Timing> rival(String mostSweeps, double[]... arrays) throws IOException, InterruptedException {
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
                                    mostSweeps,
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
}
