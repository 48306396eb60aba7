package org.missive.models.latent;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.general.InferOptions;
import org.missive.models.internal.latent.LatentFile;
import org.missive.models.internal.latent.Runs;

/** A density for each class, each a mixture of Bayesian PCA models, and Bayes' rule with the classes' shares of the training rows. */
public final class PcaClassifier implements LatentModel {
    private final List<String> classes;
    private final List<PrincipalComponents> models;
    private final Training training;

    private PcaClassifier(List<String> classes, List<PrincipalComponents> models) {
        this.classes = classes;
        this.models = models;
        List<Training> each = models.stream().map(PrincipalComponents::training).toList();
        double bound = each.stream().mapToDouble(Training::bound).sum();
        Outcome worst = each.stream()
                .map(Training::outcome)
                .max(Comparator.comparing((Outcome one) -> !one.converged()).thenComparingInt(Outcome::sweeps))
                .orElseThrow(IllegalArgumentException::new);
        this.training = new Training(
                each.get(0).columns(), each.stream().mapToInt(Training::rows).sum(), bound, List.of(bound), worst);
    }

    /** Fits a model to each class, given as {@link Samples#ofSymbols}. Rows with no class are left out. */
    public static PcaClassifier fit(
            Samples samples, Samples classes, int mostComponents, int mostDimensions, InferOptions options) {
        if (classes.rows() != samples.rows() || classes.symbols().size() < 2) {
            throw new BadInputException(
                    "the classes", "there must be one for each row, and at least two different ones");
        }
        List<PrincipalComponents> models = new ArrayList<>();
        for (String name : classes.symbols()) {
            int code = models.size();
            try {
                models.add(PrincipalComponents.mixture(
                        samples.select(row -> classes.values()[row] == code), mostComponents, mostDimensions, options));
            } catch (BadInputException unfit) {
                throw new BadInputException("class " + Words.quoted(name), String.valueOf(unfit.getMessage()), unfit);
            }
        }
        return new PcaClassifier(classes.symbols(), models);
    }

    /** Returns the classes, in the order of their probabilities. */
    public List<String> classes() {
        return classes;
    }

    /** Returns the probability that a row belongs to each class. */
    public double[] probabilities(double... row) {
        return Logistic.normalize(models.stream()
                .mapToDouble(model -> Math.log(model.training().rows()) + model.logDensity(row))
                .toArray());
    }

    @Override
    public String description() {
        return "A PCA model for each of " + classes.size() + " classes";
    }

    @Override
    public Training training() {
        return training;
    }

    @Override
    public List<Parameters> parameters() {
        return IntStream.range(0, classes.size())
                .boxed()
                .flatMap(k -> models.get(k).parameters().stream()
                        .map(one -> new Parameters(
                                classes.get(k) + ": " + one.name(), one.rows(), one.columns(), one.values())))
                .toList();
    }

    @Override
    public Map<String, double[]> apply(Samples given) {
        Samples samples = given.numbers().arranged(training().columns());
        return Parameters.byRow(
                samples, Stream.concat(Stream.of("class"), classes.stream().map(name -> "p(" + name + ")")), row -> {
                    double[] chances = probabilities(samples.row(row));
                    return DoubleStream.concat(DoubleStream.of(Runs.largest(chances) + 1), Arrays.stream(chances));
                });
    }

    @Override
    public void save(Path file) {
        LatentFile.write(
                new JsonObject()
                        .put("kind", "classifier")
                        .put("classes", classes)
                        .put(
                                "models",
                                models.stream().map(model -> model.json("pca")).toList()),
                file);
    }

    static PcaClassifier read(JsonObject json) {
        return new PcaClassifier(json.texts("classes"), json.objects("models", PrincipalComponents::read));
    }
}
