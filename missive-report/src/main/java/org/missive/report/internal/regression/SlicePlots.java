package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.missive.regression.Fit;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.model.Scope;
import org.missive.report.internal.page.Plot;

/** A classifier's decision value, or a response and its parameters with formulas, along each number with the others held. */
final class SlicePlots {
    private static final int MOST = 16;
    private static final int POINTS = 120;

    private SlicePlots() {}

    static List<Plot> of(Fit fit, RegressionModel model, Slices slices) {
        List<Supplier<Plot>> plots = new ArrayList<>();
        for (LinearPredictor predictor : model.predictors()) {
            for (String column : slices.numbers()) {
                if (predictor.response().role() == Response.Role.CONTEST) {
                    plots.add(() -> decision(fit, predictor, slices, column));
                } else if (predictor.parameter() == null
                        && predictor.response().predictors().size() > 1) {
                    plots.add(() -> response(fit, predictor, slices, column));
                } else if (predictor.parameter() != null
                        && predictor.columns(Scope.POPULATION).contains(column)) {
                    String what = predictor.response().likelihood().isGaussian()
                            ? "The noise's standard deviation"
                            : "The parameter";
                    plots.add(() -> banded(fit, predictor, slices, column)
                            .caption(what + ", with 95% intervals." + slices.others(1)));
                }
            }
        }
        return plots.stream().limit(MOST).map(Supplier::get).toList();
    }

    private static Plot decision(Fit fit, LinearPredictor predictor, Slices slices, String along) {
        double[] x = slices.values(along, POINTS);
        List<String> classes = Objects.requireNonNull(
                        predictor.response().columns().value().levels())
                .labels();
        return blank(predictor, slices, along)
                .axes(along, "decision value")
                .horizontal(0)
                .line(
                        "",
                        x,
                        Slices.each(fit.predict(slices.at(Map.of(along, x)), options(predictor)), Prediction::mean))
                .caption("Above zero " + classes.get(1) + " wins, and below it " + classes.get(0) + "."
                        + slices.others(1));
    }

    private static Plot response(Fit fit, LinearPredictor predictor, Slices slices, String along) {
        double[] x = slices.values(along, POINTS);
        List<Prediction> observations =
                fit.predict(slices.at(Map.of(along, x)), options(predictor).forObservation());
        Plot plot = banded(fit, predictor, slices, along)
                .band(
                        "",
                        "new observation",
                        x,
                        Slices.each(observations, Prediction::lower),
                        Slices.each(observations, Prediction::upper));
        double[] responses = slices.columns().size() == 1
                ? Slices.responses(predictor.response().columns(), slices.rows())
                : null;
        if (responses != null) {
            plot.dots(slices.rows().numbers(along, along), responses);
        }
        return plot.caption("95% intervals for the mean (dark) and for a new observation (light)." + slices.others(1));
    }

    private static Plot banded(Fit fit, LinearPredictor predictor, Slices slices, String along) {
        double[] x = slices.values(along, POINTS);
        List<Prediction> means = fit.predict(slices.at(Map.of(along, x)), options(predictor));
        return blank(predictor, slices, along)
                .axes(along, predictor.name())
                .band("", x, Slices.each(means, Prediction::lower), Slices.each(means, Prediction::upper))
                .line("", x, Slices.each(means, Prediction::mean));
    }

    private static Plot blank(LinearPredictor predictor, Slices slices, String along) {
        return Plot.of(predictor.name() + " along " + along).rug(slices.rows().numbers(along, along));
    }

    private static PredictOptions options(LinearPredictor predictor) {
        return PredictOptions.defaults().forPopulation().forResponse(predictor.name());
    }
}
