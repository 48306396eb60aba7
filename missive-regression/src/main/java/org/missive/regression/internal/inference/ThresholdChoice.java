package org.missive.regression.internal.inference;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.apache.commons.numbers.gamma.LogBeta;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.graph.Bundle;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.ThresholdPenalty;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.penalty.Penalized;
import org.missive.regression.internal.penalty.Thresholded;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.ResponseRows;

/**
 * Chooses the λ of one thresholded term, and so its zeros, from a geometric sequence. With n rows the estimate minimizes
 * RSS/2n + Σ penalty(|uⱼ|; λ), or has minus the mean log likelihood as its first term. A Gaussian response's criteria
 * take no estimate of the noise, which would fall as fast as columns were let in:
 *
 * <pre>
 * cv = held-out RSS/n      gcv = n RSS/(n − df)²      aicc, bic = n log(RSS/n) + (2 or log n) df n/(n − df − 1)
 * </pre>
 *
 * Other models have minus twice the log likelihood in place of RSS in cv, and of n log(RSS/n); their gcv is AIC. Among as
 * many columns as rows, bic adds twice the log of the number of models of its size (Chen and Chen 2008).
 */
final class ThresholdChoice {
    private static final double LAMBDA_RATIO = 0.9; // between neighbours on the path, finer than criteria resolve
    private static final int MOST_LAMBDAS = 120; // which spans five orders of magnitude

    /** A criterion that has not improved for so many steps, a fivefold fall of λ, will not do so. */
    private static final int PATIENCE = 15;

    /** A smaller gain, on the scale of a deviance, is no improvement. */
    private static final double LEAST_GAIN = 0.01;

    private static final double WIDE_SHARE = 0.9; // columns for each row, from which they nearly interpolate

    private final CompiledModel compiled;
    private final FitSettings settings;
    private final Nodes.Curve curve;
    private final ThresholdPenalty penalty;
    private final Thresholded asked;
    private final String criterion;

    /** The rows, if they can be held out one by one. */
    private final @Nullable ResponseRows plain;

    private final boolean gaussian;
    private final double rows;
    private final double scale;

    private final @Nullable CovarianceNode noise;

    /** The penalty's slope at λ = 1, before it is divided by any noise variance. */
    private final double unit;

    /** What was chosen, and the figures that the summary shows. */
    record Result(ThresholdPenalty.Choice choice, Map<String, Double> figures) {}

    private record PathPoint(double lambda, double score) {}

    /** Takes a thresholded curve of one of the model's formulas. */
    ThresholdChoice(CompiledModel compiled, FitSettings settings, Nodes.Curve curve) {
        this.compiled = compiled;
        this.settings = settings;
        this.curve = curve;
        penalty = (ThresholdPenalty) curve.penalty().prior();
        asked = (Thresholded) curve.term().form().penalty();
        plain = compiled.plainRows();
        gaussian = plain != null && plain.response().isConjugate();
        criterion = !asked.criterion().equals(Thresholded.USUAL)
                ? asked.criterion()
                : plain != null && asked.lambda() == 0 ? "cv" : "bic";
        if (plain == null && criterion.endsWith("cv")) {
            throw new BadInputException(
                    curve.name(),
                    criterion
                            + " needs the independent, complete rows of one response; write criterion=\"bic\" or \"aicc\", or give lambda");
        }
        double[] weights = plain != null ? plain.responses().weights() : null;
        double total = weights == null ? compiled.source().count() : Vectors.sum(weights);
        rows = gaussian ? compiled.source().count() : total;
        scale = curve.predictor().scale();
        Response response = curve.predictor().response();
        noise = response.isConjugate() ? compiled.nodes().noise(response) : null;
        // Linear terms are standardized with n − 1, and λ is customary for columns whose mean square is one.
        double size = curve.term().linearTerms().isEmpty()
                ? total
                : total * Math.sqrt(1 - 1.0 / compiled.source().count());
        unit = noise == null ? size * scale : size / scale;
    }

    String name() {
        return curve.name();
    }

    /** The penalty and what chose it, for the name of the method. */
    String describe() {
        return asked.penalty() + " penalty"
                + (asked.lambda() > 0 ? "" : " by " + (criterion.equals("cv") ? folds() + "-fold cv" : criterion));
    }

    Slot<ThresholdPenalty.Choice> slot() {
        return penalty.choice();
    }

    /** Makes the penalty's site follow the choice that a state holds. */
    void refresh(State state) {
        penalty.refreshIn(state);
    }

    /** Chooses with all else as it is in a solved state. */
    Result choose(State solved, Consumer<String> warnings) {
        double slope = unit * ThresholdPenalty.Choice.unit(noise, solved);
        ThresholdPath whole = path(solved, row -> true, row -> true);
        double top = Math.pow(
                LAMBDA_RATIO,
                Math.floor(Math.log(Math.max(whole.steepest() / slope, 1e-12)) / Math.log(LAMBDA_RATIO)) - 1);
        double others = otherDegrees(solved);
        if (isWide(others) && (criterion.equals("gcv") || criterion.equals("aicc"))) {
            warnings.accept(name() + " has about as many coefficients as there are rows, or more, and " + criterion
                    + " then keeps too many; use cv or bic");
        }
        PathPoint best = asked.lambda() > 0 ? new PathPoint(asked.lambda(), Double.NaN) : search(solved, top, others);
        for (double lambda = top; lambda > best.lambda(); lambda *= LAMBDA_RATIO) {
            whole.step(slope * lambda);
        }
        whole.polish(slope * best.lambda());
        double score = asked.lambda() > 0 ? score(List.of(whole), slope * best.lambda(), others, solved) : best.score();
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put("lambda", best.lambda());
        if (Double.isFinite(score)) {
            figures.put(criterion, shown(score));
        }
        return new Result(whole.choice(noise), figures);
    }

    /** The best point of the path, from the largest λ down. */
    private PathPoint search(State solved, double top, double others) {
        double slope = unit * ThresholdPenalty.Choice.unit(noise, solved);
        List<ThresholdPath> paths =
                criterion.equals("cv") ? foldPaths(solved) : List.of(path(solved, row -> true, row -> true));
        double most = (!isWide(others) ? 1 : criterion.equals("cv") ? 0.75 : 0.5) * rows;
        PathPoint best = new PathPoint(top, Double.POSITIVE_INFINITY);
        double lambda = top;
        for (int index = 0, idle = 0; index < MOST_LAMBDAS && idle < PATIENCE; index++, lambda *= LAMBDA_RATIO) {
            settings.progress().report("choosing lambda", (double) index / MOST_LAMBDAS);
            // A fold's fit has fewer rows, and λ is for each row.
            double now = slope * lambda * (paths.size() == 1 ? 1 : 1 - 1.0 / paths.size());
            settings.workers().forEach(paths.size(), k -> paths.get(k).step(now));
            if (paths.get(0).kept() + others > most) {
                break;
            }
            double score = score(paths, now, others, solved);
            idle = score < best.score() - LEAST_GAIN ? 0 : idle + 1;
            best = idle == 0 ? new PathPoint(lambda, score) : best;
        }
        return best;
    }

    /** Whether the columns can nearly interpolate the rows, so that the residuals of a large model say nothing. */
    private boolean isWide(double others) {
        return others + curve.penalty().indices().length > WIDE_SHARE * rows;
    }

    private int folds() {
        return (int) Math.min(asked.folds(), compiled.source().count());
    }

    private List<ThresholdPath> foldPaths(State solved) {
        Randomness random = new Randomness(settings.seed());
        int[] dealt = new int[(int) compiled.source().count()];
        for (int row = 0; row < dealt.length; row++) {
            int other = (int) ((row + 1) * random.uniform());
            dealt[row] = dealt[other];
            dealt[other] = row % folds();
        }
        return settings.workers()
                .map(folds(), fold -> path(solved, row -> dealt[row] != fold, row -> dealt[row] == fold));
    }

    private ThresholdPath path(State solved, IntPredicate fitted, IntPredicate scored) {
        State own = solved.copy();
        if (plain == null) {
            Bundle all = () -> List.copyOf(compiled.likelihoods());
            return new ThresholdPath(compiled, penalty, new PathRows.Frozen(all, all), own);
        }
        Density density = plain.response().likelihood().density(compiled.familyValues(own));
        return new ThresholdPath(
                compiled,
                penalty,
                new PathRows.Independent(
                                compiled.nodes().coefficients(),
                                plain,
                                plain.design(compiled.source().pattern()),
                                density,
                                fitted,
                                scored)
                        .summed(),
                own);
    }

    /** The degrees of freedom of all the other terms. */
    private double otherDegrees(State state) {
        Nodes nodes = compiled.nodes();
        return Variants.unpenalized(compiled).length
                + nodes.variations().stream()
                        .mapToDouble(variation -> variation.penalty().effectiveDegrees(state))
                        .sum()
                + nodes.penalties().stream()
                        .map(Penalized::prior)
                        .filter(prior -> !prior.equals(penalty))
                        .mapToDouble(prior -> prior.effectiveDegrees(state))
                        .sum();
    }

    /** The criterion on the scale of a deviance, for the responses in their own units. */
    private double score(List<ThresholdPath> paths, double slope, double others, State solved) {
        double misfit = paths.stream().mapToDouble(ThresholdPath::misfit).sum();
        double degrees = others + paths.get(0).degrees(slope);
        int size = curve.penalty().indices().length;
        int kept = paths.get(0).kept();
        double models = isWide(others) ? -Math.log(size + 1.0) - LogBeta.value(kept + 1.0, size - kept + 1.0) : 0;
        double fit = gaussian
                ? rows
                        * Math.log(Math.max(misfit * Math.pow(compiled.familyValues(solved)[0], 2) / rows, 1e-13)
                                * scale
                                * scale)
                : misfit - 2 * compiled.source().logJacobian();
        double inflation = rows / Math.max(rows - degrees - 1, 0);
        return fit
                + switch (criterion) {
                    case "gcv" -> gaussian ? -2 * rows * Math.log(Math.max(1 - degrees / rows, 0)) : 2 * degrees;
                    case "aicc" -> 2 * degrees * inflation;
                    case "bic" -> Math.log(rows) * degrees * inflation + 2 * models;
                    default -> 0;
                };
    }

    private double shown(double score) {
        return !criterion.endsWith("cv") ? score : gaussian ? Math.exp(score / rows) : score / rows;
    }
}
