package org.missive.models.latent;

import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.dirichlet;
import static org.missive.models.general.Distribution.gamma;
import static org.missive.models.general.Distribution.gaussian;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.general.Category;
import org.missive.models.general.FactorRule;
import org.missive.models.general.InferOptions;
import org.missive.models.general.Model;
import org.missive.models.general.Plate;
import org.missive.models.general.Posterior;
import org.missive.models.general.Real;
import org.missive.models.internal.latent.ComponentSearch;
import org.missive.models.internal.latent.Gaussians;
import org.missive.models.internal.latent.LatentFile;
import org.missive.models.internal.latent.Runs;
import org.missive.models.internal.latent.Scaled;
import org.missive.models.internal.latent.StartingValues;
import org.missive.models.internal.latent.Subspace;
import org.missive.models.internal.term.Columns;

/**
 * Probabilistic PCA, or a mixture of such models: a row is a mean, plus loadings times standard normal scores, plus
 * noise of one variance. The columns are not rescaled, so they should be in comparable units. Cells may be missing.
 */
public final class PrincipalComponents implements LatentModel {
    /** The prior of the loadings: with automatic relevance determination, or without. */
    private enum Loadings {
        RELEVANCE,
        BROAD
    }

    static final double BROAD = 1e-3; // the shape and rate of a vague prior
    static final double LEAST_NOISE = 1e-6; // a variance of standardized columns that keeps precisions finite

    private final Training training;
    private final List<Subspace> subspaces;
    private final Gaussians components;

    private record Trial(Posterior posterior, double[] weights, List<Subspace> subspaces, Gaussians components)
            implements ComponentSearch.Trial {}

    PrincipalComponents(Training training, double[] weights, List<Subspace> subspaces) {
        this.training = training;
        this.subspaces = subspaces;
        this.components = gaussians(weights, subspaces);
    }

    private static Gaussians gaussians(double[] weights, List<Subspace> subspaces) {
        return new Gaussians(
                weights,
                subspaces.stream().map(Subspace::mean).toArray(double[][]::new),
                subspaces.stream().map(Subspace::covariance).toArray(double[][]::new));
    }

    /** Fits a given dimension by maximum likelihood: in closed form or, if cells are missing, by EM under nearly flat priors. */
    public static PrincipalComponents probabilistic(Samples samples, int dimension, InferOptions options) {
        Scaled data = scaled(samples, dimension);
        if (dimension >= data.columns()) {
            throw new BadInputException("the dimension", "it must be below the number of columns, " + data.columns());
        }
        Subspace found = Subspace.of(
                IntStream.range(0, data.rows()).mapToObj(data::filled).toList(), dimension, LEAST_NOISE);
        Outcome outcome = new Outcome.Converged(1);
        if (Arrays.stream(data.values()).anyMatch(Double::isNaN)) {
            double rate = BROAD * found.noise();
            InferOptions points = options.withRule("loading", FactorRule.EM)
                    .withRule("mean", FactorRule.EM)
                    .withRule("precision", FactorRule.EM);
            Trial trial = ComponentSearch.run(
                    data,
                    1,
                    0,
                    (rows, labels, how) -> infer(rows, labels, dimension, Loadings.BROAD, rate, how),
                    points);
            found = trial.subspaces().get(0).pruned();
            outcome = trial.posterior().outcome();
        }
        List<Subspace> unscaled = List.of(unscaled(found, data));
        Gaussians fitted = gaussians(Columns.of(1), unscaled);
        double likelihood = IntStream.range(0, samples.rows())
                .mapToDouble(row -> fitted.logDensities(samples.row(row))[0])
                .sum();
        return new PrincipalComponents(
                new Training(samples.names(), samples.rows(), likelihood, List.of(likelihood), outcome),
                Columns.of(1),
                unscaled);
    }

    /** Fits Bayesian PCA, whose relevance priors switch off the dimensions that the data do not need. */
    public static PrincipalComponents bayesian(Samples samples, int mostDimensions, InferOptions options) {
        return mixture(samples, 1, mostDimensions, options);
    }

    /** Fits a mixture of Bayesian PCA models that share their relevance priors and their noise, adding and deleting components while that raises the bound. */
    public static PrincipalComponents mixture(
            Samples samples, int mostComponents, int mostDimensions, InferOptions options) {
        Scaled data = scaled(samples, mostDimensions);
        int dimension = Math.min(mostDimensions, data.columns() - 1);
        double rate = rate(data, dimension);
        double cost = 3.0 * (data.columns() + 5.0 * dimension) * (dimension + 1);
        Trial best = ComponentSearch.run(
                data,
                mostComponents,
                cost,
                (rows, labels, how) -> infer(rows, labels, dimension, Loadings.RELEVANCE, rate, how),
                options);
        return new PrincipalComponents(
                Training.of(samples, best.posterior(), data.logJacobian()),
                best.weights(),
                best.subspaces().stream()
                        .map(one -> unscaled(one.pruned(), data))
                        .toList());
    }

    /** The rate of the priors of precisions. It follows the noise, since a loading must be able to shrink well below that. */
    static double rate(Scaled data, int dimension) {
        return BROAD
                * Subspace.of(
                                IntStream.range(0, data.rows())
                                        .mapToObj(data::filled)
                                        .toList(),
                                dimension,
                                LEAST_NOISE)
                        .noise();
    }

    static Scaled scaled(Samples samples, int dimension) {
        if (dimension < 1 || samples.names().size() < 2) {
            throw new BadInputException(
                    "the dimension",
                    "there must be at least 1 dimension and 2 columns, not " + dimension + " and "
                            + samples.names().size());
        }
        return Scaled.of(samples.values(), samples.names(), Scaled.Scaling.COMMON);
    }

    static Subspace unscaled(Subspace subspace, Scaled data) {
        double scale = data.scales()[0];
        double[][] loadings = Arrays.stream(subspace.loadings())
                .map(loading -> Vectors.scaled(scale, loading))
                .toArray(double[][]::new);
        return new Subspace(
                Vectors.along(data.centres(), scale, subspace.mean()), loadings, scale * scale * subspace.noise());
    }

    private static Trial infer(
            Scaled data, int[] labels, int dimension, Loadings prior, double rate, InferOptions options) {
        int count = StartingValues.count(labels);
        Model model = new Model();
        Plate rows = model.plate("row", data.rows());
        Plate components = model.plate("component", count);
        Plate columns = model.plate("column", data.columns());
        Plate axes = model.plate("axis", dimension);
        Real loading = model.variable(
                "loading",
                gaussian(
                        Real.of(0),
                        prior == Loadings.RELEVANCE
                                ? model.variable("relevance", gamma(BROAD, rate), axes)
                                : Real.of(1e-9)),
                components,
                axes,
                columns);
        Real mean = model.variable("mean", gaussian(0, BROAD), components, columns);
        Real precision = model.variable("precision", gamma(prior == Loadings.RELEVANCE ? BROAD : 1, rate));
        Real signal;
        if (count == 1) {
            Real score = model.variable("score", gaussian(0, 1), rows, axes);
            signal = loading.along(axes).dot(score.along(axes)).plus(mean).at(components, 0);
        } else {
            Category label = model.variable(
                    "label",
                    categorical(model.variable("weights", dirichlet(Real.of(1).along(components)))),
                    rows);
            Real score = model.inBranch("score", label, gaussian(0, 1), rows, components, axes);
            signal = loading.along(axes).dot(score.along(axes)).plus(mean).at(label);
        }
        model.observe(model.variable("y", gaussian(signal, precision), rows, columns), data.values());
        Posterior posterior = model.infer(started(data, labels, dimension, options));
        double[][] means = Runs.split(posterior.of(mean).means(), count);
        double[][] loadings = Runs.split(posterior.of(loading).means(), count);
        double noise = 1 / posterior.of(precision).marginal().mean();
        List<Subspace> subspaces = IntStream.range(0, count)
                .mapToObj(k -> new Subspace(means[k], Runs.split(loadings[k], dimension), noise))
                .toList();
        double[] weights = count == 1 ? Columns.of(1) : posterior.of("weights").means();
        return new Trial(posterior, weights, subspaces, gaussians(weights, subspaces));
    }

    /** Each component starts at the principal axes of its rows. */
    private static InferOptions started(Scaled data, int[] labels, int dimension, InferOptions options) {
        List<Subspace> guesses = IntStream.range(0, StartingValues.count(labels))
                .mapToObj(k -> Subspace.of(
                        IntStream.range(0, labels.length)
                                .filter(row -> labels[row] == k)
                                .mapToObj(data::filled)
                                .toList(),
                        dimension,
                        1e-4))
                .toList();
        InferOptions started = options.withStart(
                        "loading",
                        guesses.stream()
                                .flatMapToDouble(guess -> Arrays.stream(Runs.flat(guess.loadings())))
                                .toArray())
                .withStart(
                        "mean",
                        guesses.stream()
                                .flatMapToDouble(guess -> Arrays.stream(guess.mean()))
                                .toArray())
                .withStart(
                        "precision",
                        1
                                / Arrays.stream(labels)
                                        .mapToDouble(k -> guesses.get(k).noise())
                                        .average()
                                        .orElse(1));
        return guesses.size() == 1
                ? started
                : started.withStart(
                        "label", Arrays.stream(labels).asDoubleStream().toArray());
    }

    /** Returns each component's weight. Plain PCA has one component. */
    public double[] weights() {
        return components.weights().clone();
    }

    /** Returns a component's mean, counting from 0. */
    public double[] mean(int component) {
        return subspaces.get(component).mean().clone();
    }

    /** Returns a component's loadings: one orthogonal vector for each dimension that it uses, longest first. */
    public double[][] loadings(int component) {
        return Runs.copy(subspaces.get(component).loadings());
    }

    /** Returns the standard deviation of the noise. */
    public double noise() {
        return Math.sqrt(subspaces.get(0).noise());
    }

    /** Returns the log density of a row's known cells. */
    public double logDensity(double... row) {
        return Logistic.logSumExp(components.logDensities(training.checked(row)));
    }

    /** Returns the mean of a row's scores, given that it comes from a component. */
    public double[] scores(int component, double... row) {
        double[] shift = components.fit(component, training.checked(row)).shift();
        return Arrays.stream(subspaces.get(component).loadings())
                .mapToDouble(loading -> Vectors.dot(loading, shift))
                .toArray();
    }

    /** Returns a row with each missing cell replaced by its mean given the others. */
    public double[] completed(double... row) {
        return components.completed(training.checked(row));
    }

    @Override
    public String description() {
        String dimensions = Words.list(subspaces.stream()
                .map(one -> Integer.toString(one.loadings().length))
                .toList());
        return subspaces.size() == 1
                ? "PCA of dimension " + dimensions
                : "Mixture of " + subspaces.size() + " PCA models, of dimensions " + dimensions;
    }

    @Override
    public Training training() {
        return training;
    }

    @Override
    public List<Parameters> parameters() {
        List<Parameters> all = new ArrayList<>(List.of(
                new Parameters("noise", List.of("each cell"), List.of("sd"), new double[][] {{noise()}}),
                Parameters.of("means", "component ", training.columns(), components.means())));
        if (subspaces.size() > 1) {
            all.add(Parameters.weights("weights", "component ", components.weights()));
        }
        IntStream.range(0, subspaces.size())
                .forEach(k -> all.add(Parameters.of(
                        subspaces.size() == 1 ? "loadings" : "loadings of component " + (k + 1),
                        "axis ",
                        training.columns(),
                        loadings(k))));
        return all;
    }

    @Override
    public Map<String, double[]> apply(Samples given) {
        Samples samples = given.numbers().arranged(training().columns());
        int most =
                subspaces.stream().mapToInt(one -> one.loadings().length).max().orElse(0);
        return Parameters.byRow(
                samples,
                Stream.concat(Stream.of("component", "logDensity"), Parameters.numbered("score", most).stream()),
                row -> {
                    double[] logs = components.logDensities(training.checked(samples.row(row)));
                    int best = Runs.largest(logs);
                    return DoubleStream.concat(
                            DoubleStream.of(best + 1, Logistic.logSumExp(logs)),
                            Arrays.stream(scores(best, samples.row(row))));
                });
    }

    @Override
    public void save(Path file) {
        LatentFile.write(json("pca"), file);
    }

    JsonObject json(String kind) {
        List<JsonObject> saved = subspaces.stream()
                .map(one -> new JsonObject()
                        .put("mean", one.mean())
                        .put("loadings", List.of(one.loadings()))
                        .put("noise", one.noise()))
                .toList();
        return training.json(kind).put("weights", components.weights()).put("components", saved);
    }

    static PrincipalComponents read(JsonObject json) {
        List<Subspace> subspaces = json.objects(
                "components",
                one -> new Subspace(
                        one.numbers("mean"), one.rows("loadings").toArray(double[][]::new), one.number("noise")));
        return new PrincipalComponents(Training.read(json), json.numbers("weights"), subspaces);
    }
}
