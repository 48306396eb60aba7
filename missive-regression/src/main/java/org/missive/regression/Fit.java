package org.missive.regression;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.Outcome;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.file.ModelFile;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.OneVsOneVote;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.posterior.FittedSmooth;
import org.missive.regression.internal.posterior.FittedSurface;
import org.missive.regression.internal.posterior.Marginals;
import org.missive.regression.internal.posterior.PosteriorDraws;
import org.missive.regression.internal.posterior.Predictions;
import org.missive.regression.internal.posterior.SparseCoefficients;
import org.missive.regression.internal.stream.Snapshot;
import org.missive.regression.internal.summary.SummaryJson;
import org.missive.regression.internal.summary.SummaryText;

/** A fitted model. It is immutable, safe to share between threads, and holds none of the training rows. */
public sealed class Fit permits FittedModel {
    /** Fits are made by {@link Missive} and {@link #load}. */
    protected Fit() {}

    private Fitted fitted() {
        return FittedModel.of(this).fitted();
    }

    /**
     * Opens a file written by {@link #save}, by this release or an earlier one.
     *
     * @throws BadInputException if it is missing, damaged or not a model file
     */
    public static Fit load(Path file) {
        return ModelFile.read(file, FittedModel::new);
    }

    /** Writes the model as JSON. An existing file is replaced in one step, or not at all. */
    public void save(Path file) {
        ModelFile.write(fitted(), file);
    }

    /** Returns the formula; several have semicolons between them, as {@link Missive} takes them too. */
    public String formula() {
        return fitted().model().formula();
    }

    /** Returns what can be predicted: each response, any parameter with a formula, and the models of missing predictors. */
    public List<String> responses() {
        return fitted().model().predictors().stream().map(LinearPredictor::name).toList();
    }

    /** Returns a classifier's classes in order, and none for any other model. */
    public List<String> classes() {
        return OneVsOneVote.classes(fitted().model());
    }

    /** Returns the posterior of each value that {@code mi()} inferred, by column and row, such as {@code x[12]}. */
    public Map<String, Marginal> missingValues() {
        Map<String, Marginal> values = new LinkedHashMap<>();
        fitted().missing().forEach(value -> values.put(value.name(), value));
        return Collections.unmodifiableMap(values);
    }

    /** Returns the family of the first response. */
    public Family family() {
        return Spelling.parse(
                Family.class,
                fitted().model().responses().get(0).likelihood().family().name(),
                "family");
    }

    /** Returns the link of the first response. */
    public Link link() {
        return fitted().model().responses().get(0).likelihood().link();
    }

    /** Returns a short name for what ran. */
    public String method() {
        return fitted().account().method();
    }

    /** Returns the number of rows that were fitted. */
    public long rowsUsed() {
        return fitted().account().rowsUsed();
    }

    /** Returns the number of rows left out for a missing value or a weight of zero. */
    public long rowsDropped() {
        return fitted().account().rowsDropped();
    }

    /** Returns whether and how the method converged. */
    public Outcome outcome() {
        return fitted().account().outcome();
    }

    /**
     * Returns the log of the data's probability under the model, or a variational method's lower bound on it. For {@link
     * Method#ML} and {@link Method#REML} it is the highest log likelihood; for draws and criteria it is not a number.
     */
    public double logEvidence() {
        return fitted().account().logEvidence();
    }

    /**
     * Returns the method's own figures by the parameter or term that they are about, such as "rhat" and "ess" for {@link Method#GIBBS}. A shortcut that the fit took is an entry with no figures, whose name starts with "shortcut: ".
     */
    public Map<String, Map<String, Double>> diagnostics() {
        return fitted().account().diagnostics();
    }

    /** Returns what the user should know before trusting the fit. */
    public List<String> warnings() {
        return fitted().account().warnings();
    }

    /** Returns the coefficients, then the group and family parameters, by name and in the data's units. */
    public Map<String, Marginal> parameters() {
        return Collections.unmodifiableMap(Marginals.of(fitted()));
    }

    /** Returns one of {@link #parameters()}. */
    public Marginal parameter(String name) {
        Marginal marginal = parameters().get(name);
        if (marginal == null) {
            throw new BadInputException(
                    "parameter " + Words.quoted(name),
                    "the model has none; " + Words.suggest(name, parameters().keySet(), "parameters"));
        }
        return marginal;
    }

    /** Returns the curves, in formula order. */
    public List<Smooth> smooths() {
        return List.copyOf(FittedSmooth.of(fitted()));
    }

    /** Returns the smooths of two or more variables, in formula order. */
    public List<SmoothSurface> surfaces() {
        return List.copyOf(FittedSurface.of(fitted()));
    }

    /**
     * Returns, for each coefficient in a {@code sparse()} that can select, the probability that it is not zero. Under a
     * penalty it is one or zero.
     */
    public Map<String, Double> inclusion() {
        return Collections.unmodifiableMap(SparseCoefficients.inclusion(fitted()));
    }

    /** Returns one of {@link #smooths()}. */
    public Smooth smooth(String name) {
        List<String> names = smooths().stream().map(Smooth::name).toList();
        if (!names.contains(name)) {
            throw new BadInputException(
                    "smooth " + Words.quoted(name),
                    "the model has none; "
                            + (names.isEmpty() ? "add one, as in y ~ s(x)" : Words.suggest(name, names, "smooths")));
        }
        return smooths().get(names.indexOf(name));
    }

    /** Returns the data columns that hold text rather than numbers. */
    public Set<String> textColumns() {
        return fitted().model().schema().labelled();
    }

    /** Predicts the mean response for one row, given as numbers, text, booleans or dates by column name. */
    public Prediction predict(Map<String, ?> row) {
        return predict(row, PredictOptions.defaults());
    }

    /** Predicts for one row. The result equals that of the same row in a table. */
    public Prediction predict(Map<String, ?> row, PredictOptions options) {
        return Predictions.of(fitted(), Frame.ofRow(row), options.target(), Workers.SERIAL)
                .get(0);
    }

    /** Predicts the mean response for each row of a table. */
    public List<Prediction> predict(Table rows) {
        return predict(rows, PredictOptions.defaults());
    }

    /** Predicts for each row of a table, in order. */
    public List<Prediction> predict(Table rows, PredictOptions options) {
        return Predictions.of(fitted(), Frame.of(rows), options.target(), Workers.allCores());
    }

    /**
     * Returns this fit with more rows, and any new groups in them. Scales, knots and the levels of factors stay as they
     * are. Gaussian rows add exactly; in other families the old rows' messages are not revised.
     */
    public Fit update(Table rows) {
        return new FittedModel(Snapshot.of(fitted())
                .plus(Frame.of(rows), Double.POSITIVE_INFINITY, Workers.allCores())
                .fitted());
    }

    /** Draws from the posterior. */
    public Draws draws(DrawOptions options) {
        return new PosteriorDraws(fitted(), options.sampling());
    }

    /** Returns the summary that the command line prints. */
    public String summary() {
        return SummaryText.of(fitted(), parameters());
    }

    /** Returns the summary as one JSON object. */
    public String toJson() {
        return SummaryJson.of(fitted(), parameters());
    }

    @Override
    public String toString() {
        return "Fit[" + formula() + "]";
    }
}
