package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LatentSpread;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Prediction;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Ballot;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.model.Response;

/** Predicts each row of a frame by itself, so that a row scores the same alone and in a batch. */
public final class Predictions {
    private static final int ROWS_PER_TASK = 256;
    private static final Prediction MISSING = new Result(Double.NaN, Double.NaN, Double.NaN, Double.NaN, false, false);

    private final Fitted fitted;
    private final Target target;
    private final NewRows rows;
    private final @Nullable Predictions noise;
    private final double[] weights;
    private final double @Nullable [] trials;
    private final List<Density> densities = new ArrayList<>();

    private record Result(double mean, double sd, double lower, double upper, boolean extrapolated, boolean newGroup)
            implements Prediction {}

    private Predictions(Fitted whole, Fitted fitted, Frame frame, Target target) {
        Part.Role role = fitted.model().part().role();
        if (role == Part.Role.NOISE && target.observation()) {
            throw new BadInputException("interval", "a noise level is never observed; predict its response instead");
        }
        if (target.observation() && fitted.model().response().likelihood().isQuasi()) {
            throw new BadInputException(
                    "interval",
                    "a quasi family has no distribution for a new observation; use negbinomial, or a group effect for each row");
        }
        Model level = whole.model().noiseOf(fitted.model());
        noise = level != null && target.observation()
                ? new Predictions(
                        whole,
                        whole.part(level.part().name()),
                        frame,
                        new Target(true, target.population(), false, target.level(), null))
                : null;
        this.fitted = fitted;
        this.target = target;
        rows = new NewRows(fitted.model(), frame, target.population());
        weights = fitted.posterior().weights();
        trials = target.observation() ? fitted.model().response().trials(frame) : null;
        for (int k = 0; k < weights.length && target.observation() && noise == null; k++) {
            densities.add(fitted.density(k));
        }
    }

    public static List<Prediction> of(Fitted fitted, Frame frame, Target target, Workers workers) {
        List<String> classes = Ballot.classes(fitted.model());
        if (!classes.isEmpty() && target.observation()) {
            throw new BadInputException(
                    "interval",
                    "a classifier has no distribution for a new observation; use the binomial family for one");
        }
        if (!classes.isEmpty() && (target.response() == null || classes.size() == 2)) {
            List<Fitted> contests =
                    target.response() == null ? fitted.parts() : List.of(fitted.part(target.response()));
            return Classifications.of(
                    contests.stream()
                            .map(part -> new Predictions(fitted, part, frame, target).all(frame, workers))
                            .toList(),
                    classes);
        }
        return new Predictions(fitted, fitted.part(target.response()), frame, target).all(frame, workers);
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
        NewRows.Encoded encoded = rows.get(row);
        if (encoded == null) {
            return MISSING;
        }
        Response response = fitted.model().response();
        NormalMixture predictor = predictor(encoded);
        Marginal marginal;
        if (noise != null) {
            NewRows.Encoded level = noise.rows.get(row);
            if (level == null) {
                return MISSING;
            }
            marginal = Observation.withNoise(
                    predictor.affine(response.centre(), response.scale()), noise.predictor(level));
        } else if (target.observation()) {
            marginal = Observation.of(predictor, densities, response, trials == null ? 1 : trials[row]);
        } else if (target.link() || response.likelihood().hasUnits()) {
            marginal = predictor.affine(response.centre(), response.scale());
        } else {
            marginal = predictor.through(response.likelihood().anyDensity()::mean);
        }
        double tail = 0.5 * (1 - target.level());
        return new Result(
                marginal.mean(),
                marginal.sd(),
                marginal.quantile(tail),
                marginal.quantile(1 - tail),
                rows.extrapolated(row) || (noise != null && noise.rows.extrapolated(row)),
                !encoded.newGroups().isEmpty());
    }

    private NormalMixture predictor(NewRows.Encoded row) {
        double[] means = new double[weights.length];
        double[] sds = new double[weights.length];
        for (int k = 0; k < weights.length; k++) {
            Gaussian gaussian = fitted.gaussian(k);
            double variance = gaussian.factor().inverseForm(row.known());
            for (NewRows.NewGroup group : row.newGroups()) {
                variance += betweenGroups(
                        group, fitted.posterior().components().get(k).beliefs());
            }
            for (LatentSpread spread : row.spreads()) {
                variance += spread.mean(gaussian);
            }
            means[k] = row.offset() + row.known().dot(gaussian.localMean());
            sds[k] = Math.sqrt(variance);
        }
        return new NormalMixture(weights, means, sds);
    }

    private double betweenGroups(NewRows.NewGroup group, State beliefs) {
        double variance = NewCurves.variance(fitted.nodes(), group, beliefs);
        for (Nodes.Variation variation : fitted.nodes().variations()) {
            if (variation.grouping() == group.grouping()) {
                double[] columns = Arrays.copyOfRange(
                        group.columns(),
                        variation.first(),
                        variation.first() + variation.node().order());
                variance += Vectors.dot(
                        columns, Matrices.apply(beliefs.get(variation.node()).typical(), columns));
            }
        }
        return variance;
    }
}
