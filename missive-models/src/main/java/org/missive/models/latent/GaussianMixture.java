package org.missive.models.latent;

import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.dirichlet;
import static org.missive.models.general.Distribution.gamma;
import static org.missive.models.general.Distribution.gaussian;
import static org.missive.models.general.Distribution.wishart;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.util.Words;
import org.missive.models.general.Category;
import org.missive.models.general.Distribution;
import org.missive.models.general.InferOptions;
import org.missive.models.general.Matrix;
import org.missive.models.general.Model;
import org.missive.models.general.Plate;
import org.missive.models.general.Posterior;
import org.missive.models.general.Real;
import org.missive.models.general.Vector;
import org.missive.models.internal.latent.ComponentSearch;
import org.missive.models.internal.latent.Gaussians;
import org.missive.models.internal.latent.LatentFile;
import org.missive.models.internal.latent.Runs;
import org.missive.models.internal.latent.Scaled;
import org.missive.models.internal.latent.StartingValues;

/** A mixture of Gaussians that keeps only the components that the data need. */
public final class GaussianMixture implements LatentModel {
    /** The priors of a mean's precision and of a precision's rate, for columns of unit variance. */
    static final double VAGUE = 0.1;

    static final double RATE = 0.01; // of a vague prior on standardized columns

    private final Training training;
    private final Gaussians components;

    /** The form of the components' precisions. */
    public enum Precision {
        /** Each component has a matrix. */
        FULL,
        /** Each component has one for each column. */
        DIAGONAL,
        /** All components share one matrix. */
        SHARED
    }

    private record Trial(Posterior posterior, Gaussians components) implements ComponentSearch.Trial {}

    GaussianMixture(Training training, Gaussians components) {
        this.training = training;
        this.components = components;
    }

    /** Fits at most a given number of components. Cells may be missing. */
    public static GaussianMixture fit(Samples samples, int mostComponents, Precision form, InferOptions options) {
        Scaled data = Scaled.of(samples.numbers().values(), samples.names(), Scaled.Scaling.BY_COLUMN);
        double cost = data.columns() * (form == Precision.DIAGONAL ? 2.0 : data.columns());
        Trial best = ComponentSearch.run(
                data, mostComponents, cost, (rows, labels, how) -> infer(rows, labels, form, how), options);
        return new GaussianMixture(
                Training.of(samples, best.posterior(), data.logJacobian()),
                best.components().unscaled(data));
    }

    private static Trial infer(Scaled data, int[] labels, Precision form, InferOptions options) {
        Model model = new Model();
        Plate rows = model.plate("row", data.rows());
        Plate components = model.plate("component", StartingValues.count(labels));
        Plate columns = model.plate("column", data.columns());
        Vector weights = model.variable("weights", dirichlet(Real.of(1).along(components)));
        Category label = model.variable("label", categorical(weights), rows);
        Real mean = model.variable("mean", gaussian(0, VAGUE), components, columns);
        Distribution<Matrix> prior = wishart(Matrix.diagonal(Real.of(2 * RATE).along(columns)), data.columns() + 1);
        if (form == Precision.DIAGONAL) {
            Real precision = model.variable("precision", gamma(1, RATE), components, columns);
            model.observe(
                    model.variable("y", gaussian(mean.at(label), precision.at(label)), rows, columns), data.values());
        } else {
            Matrix precision = form == Precision.SHARED
                    ? model.variable("precision", prior)
                    : model.variable("precision", prior, components).at(label);
            model.observe(model.variable("y", gaussian(mean.at(label).along(columns), precision), rows), data.values());
        }
        Posterior posterior = model.infer(options.withStart(
                "label", Arrays.stream(labels).asDoubleStream().toArray()));
        double[][] precisions =
                Runs.split(posterior.of("precision").means(), form == Precision.SHARED ? 1 : components.size());
        double[][] covariances = new double[components.size()][];
        Arrays.setAll(
                covariances,
                k -> Cholesky.of(
                                form == Precision.DIAGONAL
                                        ? Matrices.diagonal(precisions[k])
                                        : precisions[k % precisions.length])
                        .inverse());
        return new Trial(
                posterior,
                new Gaussians(
                        posterior.of(weights).means(),
                        Runs.split(posterior.of(mean).means(), components.size()),
                        covariances));
    }

    /** Returns each component's weight. */
    public double[] weights() {
        return components.weights().clone();
    }

    /** Returns each component's mean. */
    public double[][] means() {
        return Runs.copy(components.means());
    }

    /** Returns one component's covariance matrix, counting from 0. */
    public double[][] covariance(int component) {
        return Runs.split(
                components.covariances()[component], training.columns().size());
    }

    /** Returns the probability that a row comes from each component. */
    public double[] probabilities(double... row) {
        return Logistic.normalize(components.logDensities(training.checked(row)));
    }

    /** Returns the log density of a row's known cells. */
    public double logDensity(double... row) {
        return Logistic.logSumExp(components.logDensities(training.checked(row)));
    }

    @Override
    public String description() {
        return "Gaussian mixture of " + Words.count(components.count(), "component");
    }

    @Override
    public Training training() {
        return training;
    }

    @Override
    public List<Parameters> parameters() {
        return List.of(
                Parameters.weights("weights", "component ", components.weights()),
                Parameters.of("means", "component ", training.columns(), components.means()),
                Parameters.of("sds", "component ", training.columns(), components.sds()));
    }

    @Override
    public Map<String, double[]> apply(Samples given) {
        Samples samples = given.numbers().arranged(training().columns());
        return Parameters.byRow(
                samples,
                Stream.concat(
                        Stream.of("component", "logDensity"), Parameters.numbered("p", components.count()).stream()),
                row -> {
                    double[] logs = components.logDensities(training.checked(samples.row(row)));
                    return DoubleStream.concat(
                            DoubleStream.of(Runs.largest(logs) + 1, Logistic.logSumExp(logs)),
                            Arrays.stream(Logistic.normalize(logs)));
                });
    }

    @Override
    public void save(Path file) {
        LatentFile.write(training.json("mixture").put("components", components.json()), file);
    }
}
