package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Prediction;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.OneVsOneVote;
import org.missive.regression.internal.model.Response;

/** Predicts each row of a frame by itself, so that a row scores the same alone and in a batch. */
public final class Predictions {
    private static final int ROWS_PER_TASK = 256; // enough to hide a task's overhead
    private static final Prediction MISSING = new Result(
            Double.NaN, Double.NaN, Double.NaN, Double.NaN, /* extrapolated= */ false, /* newGroup= */ false);

    private final Fitted fitted;
    private final Target target;
    private final LinearPredictor predictor;

    /** The rows of that predictor and, for a new observation, of its response's others. */
    private final List<NewRows> rows;

    private final double @Nullable [] trials;
    private final List<JointDensity> densities = new ArrayList<>();

    private record Result(double mean, double sd, double lower, double upper, boolean extrapolated, boolean newGroup)
            implements Prediction {}

    private Predictions(Fitted fitted, LinearPredictor predictor, Frame frame, Target target) {
        Response response = predictor.response();
        if (target.observation() && predictor.parameter() != null) {
            throw new BadInputException(
                    "interval", predictor.name() + " is never observed; predict its response instead");
        }
        if (target.observation() && response.likelihood().isQuasi()) {
            throw new BadInputException(
                    "interval",
                    "a quasi family has no distribution for a new observation; use negbinomial, or a group effect for each row");
        }
        this.fitted = fitted;
        this.predictor = predictor;
        this.target = target;
        rows = (target.observation() ? response.predictors() : List.of(predictor))
                .stream().map(own -> new NewRows(own, frame, target.scope())).toList();
        trials = target.observation() ? response.columns().trials(frame) : null;
        for (int k = 0; k < fitted.posterior().components().size() && target.observation(); k++) {
            densities.add(fitted.density(response, k));
        }
    }

    public static List<Prediction> of(Fitted fitted, Frame frame, Target target, Workers workers) {
        List<String> classes = OneVsOneVote.classes(fitted.model());
        if (!classes.isEmpty() && target.observation()) {
            throw new BadInputException(
                    "interval",
                    "a classifier has no distribution for a new observation; use the binomial family for one");
        }
        if (!classes.isEmpty() && (target.response() == null || classes.size() == 2)) {
            List<LinearPredictor> contests = target.response() == null
                    ? fitted.model().predictors()
                    : List.of(fitted.model().predictor(target.response()));
            return Classifications.of(
                    contests.stream()
                            .map(contest -> new Predictions(fitted, contest, frame, target).all(frame, workers))
                            .toList(),
                    classes);
        }
        return new Predictions(fitted, fitted.model().predictor(target.response()), frame, target).all(frame, workers);
    }

    private List<Prediction> all(Frame frame, Workers workers) {
        Prediction[] results = new Prediction[frame.rows()];
        workers.forEach((results.length + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
            for (int row = task * ROWS_PER_TASK; row < Math.min((task + 1) * ROWS_PER_TASK, results.length); row++) {
                results[row] = predict(row);
            }
        });
        return List.of(results);
    }

    private Prediction predict(int row) {
        List<NewRows.Encoded> encoded = new ArrayList<>(rows.size());
        boolean extrapolated = false;
        for (NewRows own : rows) {
            NewRows.Encoded one = own.get(row);
            if (one == null) {
                return MISSING;
            }
            encoded.add(one);
            extrapolated |= own.extrapolated(row);
        }
        Marginal marginal;
        if (target.observation()) {
            marginal = Observation.of(
                    Observation.conditionals(fitted, predictor.response(), encoded, densities),
                    predictor.response(),
                    trials == null ? 1 : trials[row]);
        } else {
            NormalMixture linear = PredictorBeliefs.marginal(fitted, encoded.get(0));
            marginal = target.link() || predictor.hasUnits()
                    ? linear.affine(predictor.centre(), predictor.scale())
                    : linear.through(predictor.inverseLink());
        }
        double tail = 0.5 * (1 - target.level());
        return new Result(
                marginal.mean(),
                marginal.sd(),
                marginal.quantile(tail),
                marginal.quantile(1 - tail),
                extrapolated,
                !encoded.get(0).newGroups().isEmpty());
    }
}
