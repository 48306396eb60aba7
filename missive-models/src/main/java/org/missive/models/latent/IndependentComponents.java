package org.missive.models.latent;

import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.dirichlet;
import static org.missive.models.general.Distribution.gamma;
import static org.missive.models.general.Distribution.gaussian;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Words;
import org.missive.models.general.Category;
import org.missive.models.general.Distribution;
import org.missive.models.general.InferOptions;
import org.missive.models.general.Model;
import org.missive.models.general.Plate;
import org.missive.models.general.Posterior;
import org.missive.models.general.Real;
import org.missive.models.internal.latent.LatentFile;
import org.missive.models.internal.latent.Runs;
import org.missive.models.internal.latent.Scaled;
import org.missive.models.internal.latent.StartingValues;
import org.missive.models.internal.latent.Subspace;
import org.missive.models.internal.term.Columns;

/** Noisy ICA: a row is a sum of signatures, each times a source that is a mixture of Gaussians. Relevance priors switch off spare signatures. */
public final class IndependentComponents implements LatentModel {
    private static final int SOURCE_COMPONENTS = 3; // normals: enough for a skewed or heavy-tailed source
    private static final double LEAST_VARIANCE_SHARE = 0.1; // of the noise's, for a source to count

    /** The signatures as loadings, which is all that the linear estimate of the sources needs. */
    private final PrincipalComponents linear;

    IndependentComponents(PrincipalComponents linear) {
        this.linear = linear;
    }

    /** Fits at most a given number of sources. Cells may be missing. */
    public static IndependentComponents fit(Samples samples, int mostSources, InferOptions options) {
        Scaled data = PrincipalComponents.scaled(samples, mostSources);
        int found = Math.max(
                1, PrincipalComponents.bayesian(samples, mostSources, options).loadings(0).length);
        // PCA must leave one dimension to the noise, so if it uses all the others, that one may be a source too.
        int count = found == data.columns() - 1 && mostSources > found ? found + 1 : found;
        Distribution<Real> broad = gamma(PrincipalComponents.BROAD, PrincipalComponents.rate(data, count));
        Model model = new Model();
        Plate rows = model.plate("row", data.rows());
        Plate columns = model.plate("column", data.columns());
        Plate sources = model.plate("source", count);
        Plate parts = model.plate("part", SOURCE_COMPONENTS);
        Real relevance = model.variable("relevance", broad, sources);
        Real signature = model.variable("signature", gaussian(Real.of(0), relevance), sources, columns);
        Category part = model.variable(
                "part",
                categorical(model.variable("weights", dirichlet(Real.of(1).along(parts)), sources)),
                rows,
                sources);
        Real centre = model.variable("centre", gaussian(0, 1), sources, parts);
        Real spread = model.variable("sharpness", gamma(1, 0.3), sources, parts);
        Real source = model.variable("source", gaussian(centre.at(part), spread.at(part)), rows, sources);
        Real precision = model.variable("precision", broad);
        model.observe(
                model.variable(
                        "y", gaussian(signature.along(sources).dot(source.along(sources)), precision), rows, columns),
                data.values());
        Posterior posterior = model.infer(started(data, count, options));
        double[][] signatures = Runs.split(posterior.of(signature).means(), count);
        double[][] amplitudes = Runs.transposed(Runs.split(posterior.of(source).means(), data.rows()));
        double noise = 1 / posterior.of(precision).marginal().mean();
        double[][] kept = IntStream.range(0, count)
                .mapToObj(k -> Vectors.scaled(
                        Math.sqrt(Vectors.dot(amplitudes[k], amplitudes[k]) / data.rows()), signatures[k]))
                .filter(scaled -> Vectors.dot(scaled, scaled) > LEAST_VARIANCE_SHARE * noise)
                .sorted(Comparator.comparingDouble(scaled -> -Vectors.dot(scaled, scaled)))
                .toArray(double[][]::new);
        Subspace subspace = PrincipalComponents.unscaled(new Subspace(new double[data.columns()], kept, noise), data);
        return new IndependentComponents(new PrincipalComponents(
                Training.of(samples, posterior, data.logJacobian()), Columns.of(1), List.of(subspace)));
    }

    /** With little noise, message passing turns the signatures very slowly, so they start at a good rotation of the principal axes. */
    private static InferOptions started(Scaled data, int count, InferOptions options) {
        List<double[]> rows =
                IntStream.range(0, data.rows()).mapToObj(data::filled).toList();
        Subspace guess = Subspace.of(rows, count, 1e-4);
        double[][] axes = Arrays.stream(guess.loadings())
                .map(axis -> Vectors.scaled(
                        1 / Math.sqrt(Vectors.dot(axis, axis) * (Vectors.dot(axis, axis) + guess.noise())), axis))
                .toArray(double[][]::new);
        double[] whitening = Runs.flat(axes);
        List<double[]> white =
                rows.stream().map(row -> Matrices.apply(whitening, row)).toList();
        double[][] turn = StartingValues.rotation(white, new Randomness(options.seed()));
        double[] mixing = Runs.flat(Runs.transposed(guess.loadings()));
        double[] turning = Runs.flat(turn);
        double[] amplitudes = white.stream()
                .flatMapToDouble(row -> Arrays.stream(Matrices.apply(turning, row)))
                .toArray();
        return options.withRestarts(1)
                .withIntegration(false)
                .withTolerance(options.tolerance().orElse(300 * Scaled.tolerance(data.values())))
                .withStart(
                        "signature",
                        Arrays.stream(turn)
                                .flatMapToDouble(direction -> Arrays.stream(Matrices.apply(mixing, direction)))
                                .toArray())
                .withStart("source", amplitudes)
                .withStart("precision", 1 / guess.noise())
                .withStart(
                        "part",
                        Arrays.stream(amplitudes)
                                .map(amplitude -> amplitude < -0.6 ? 0 : amplitude < 0.6 ? 1 : 2)
                                .toArray());
    }

    /** Returns the signatures, strongest first, for sources of unit variance. Their signs are arbitrary. */
    public double[][] signatures() {
        return linear.loadings(0);
    }

    /** Returns the best linear estimate of a row's sources. */
    public double[] sources(double... row) {
        return linear.scores(0, row);
    }

    @Override
    public String description() {
        return "ICA with " + Words.count(signatures().length, "source");
    }

    @Override
    public Training training() {
        return linear.training();
    }

    @Override
    public List<Parameters> parameters() {
        return List.of(
                linear.parameters().get(0),
                Parameters.of("signatures", "source ", training().columns(), signatures()));
    }

    @Override
    public Map<String, double[]> apply(Samples given) {
        Samples samples = given.numbers().arranged(training().columns());
        return Parameters.byRow(
                samples,
                Parameters.numbered("source", signatures().length).stream(),
                row -> Arrays.stream(sources(samples.row(row))));
    }

    @Override
    public void save(Path file) {
        LatentFile.write(linear.json("ica"), file);
    }
}
