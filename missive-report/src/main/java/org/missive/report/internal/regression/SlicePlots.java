package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.missive.regression.Fit;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;
import org.missive.regression.internal.model.Model;
import org.missive.report.internal.page.Plot;

/** A classifier's decision value, or a response and its modelled noise level, along each number with the others held. */
final class SlicePlots {
    private static final int MOST = 16;
    private static final int POINTS = 120;

    private SlicePlots() {}

    static List<Plot> of(Fit fit, Model model, Slices slices) {
        List<Supplier<Plot>> plots = new ArrayList<>();
        for (Model part : model.parts()) {
            for (String column : slices.numbers()) {
                switch (part.part().role()) {
                    case CONTEST -> plots.add(() -> decision(fit, part, slices, column));
                    case NOISY_RESPONSE -> plots.add(() -> response(fit, part, slices, column));
                    case NOISE -> {
                        if (part.predictorColumns(true).contains(column)) {
                            plots.add(() -> banded(fit, part, slices, column)
                                    .caption("The noise's standard deviation, with 95% intervals." + slices.others(1)));
                        }
                    }
                    default -> {}
                }
            }
        }
        return plots.stream().limit(MOST).map(Supplier::get).toList();
    }

    private static Plot decision(Fit fit, Model part, Slices slices, String along) {
        double[] x = slices.values(along, POINTS);
        List<String> classes =
                Objects.requireNonNull(part.response().value().levels()).labels();
        return blank(part, slices, along)
                .axes(along, "decision value")
                .horizontal(0)
                .line("", x, Slices.each(fit.predict(slices.at(Map.of(along, x)), options(part)), Prediction::mean))
                .caption("Above zero " + classes.get(1) + " wins, and below it " + classes.get(0) + "."
                        + slices.others(1));
    }

    private static Plot response(Fit fit, Model part, Slices slices, String along) {
        double[] x = slices.values(along, POINTS);
        List<Prediction> observations =
                fit.predict(slices.at(Map.of(along, x)), options(part).forObservation());
        Plot plot = banded(fit, part, slices, along)
                .band(
                        "",
                        "new observation",
                        x,
                        Slices.each(observations, Prediction::lower),
                        Slices.each(observations, Prediction::upper));
        double[] responses = slices.columns().size() == 1 ? Slices.responses(part.response(), slices.rows()) : null;
        if (responses != null) {
            plot.dots(slices.rows().numbers(along, along), responses);
        }
        return plot.caption("95% intervals for the mean (dark) and for a new observation (light)." + slices.others(1));
    }

    private static Plot banded(Fit fit, Model part, Slices slices, String along) {
        double[] x = slices.values(along, POINTS);
        List<Prediction> means = fit.predict(slices.at(Map.of(along, x)), options(part));
        return blank(part, slices, along)
                .axes(along, part.part().name())
                .band("", x, Slices.each(means, Prediction::lower), Slices.each(means, Prediction::upper))
                .line("", x, Slices.each(means, Prediction::mean));
    }

    private static Plot blank(Model part, Slices slices, String along) {
        return Plot.of(part.part().name() + " along " + along).rug(slices.rows().numbers(along, along));
    }

    private static PredictOptions options(Model part) {
        return PredictOptions.defaults().forPopulation().forResponse(part.part().name());
    }
}
