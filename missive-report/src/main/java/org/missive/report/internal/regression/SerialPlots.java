package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.DrawOptions;
import org.missive.regression.Draws;
import org.missive.regression.Fit;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.model.ResponseColumns;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.serial.Series;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Section;
import org.missive.report.internal.page.Thinning;

/** Autoregressive errors: their correlations by the model, and what the residuals say of its order. */
final class SerialPlots {
    private static final int LAGS = 12;
    private static final int DRAWS = 1000;
    private static final int FEWEST_PAIRS = 10; // for a correlation that is worth drawing

    private SerialPlots() {}

    static void add(Section section, Fit fit, FitView fitted, @Nullable Frame rows) {
        for (Nodes.Serial serial : fitted.nodes().serials()) {
            List<Plot> plots = new ArrayList<>(List.of(modelled(fit, serial)));
            if (rows != null && fitted.model().schema().names().stream().allMatch(rows::has)) {
                partial(fit, fitted.model(), serial.response(), rows).ifPresent(plots::add);
            }
            section.plots(plots);
        }
        if (rows != null && !fitted.nodes().serials().isEmpty()) {
            section.note(
                    "The bars and bands round residuals elsewhere on this page take the rows to be independent, so they are too narrow.");
        }
    }

    /** The Yule-Walker equations give each draw's autocorrelations. */
    private static Plot modelled(Fit fit, Nodes.Serial serial) {
        Draws draws = fit.draws(DrawOptions.defaults().withCount(DRAWS));
        double[] first = draws.column(serial.names().get(0));
        double[] second =
                serial.names().size() > 1 ? draws.column(serial.names().get(1)) : new double[DRAWS];
        double[][] byLag = new double[LAGS + 1][DRAWS];
        for (int d = 0; d < DRAWS; d++) {
            byLag[0][d] = 1;
            byLag[1][d] = first[d] / (1 - second[d]);
            for (int lag = 2; lag <= LAGS; lag++) {
                byLag[lag][d] = first[d] * byLag[lag - 1][d] + second[d] * byLag[lag - 2][d];
            }
        }
        List<Marginal> marginals =
                Arrays.stream(byLag).skip(1).map(QuantileMarginal::ofDraws).toList();
        DoubleFunction<double[]> quantiles = p ->
                marginals.stream().mapToDouble(marginal -> marginal.quantile(p)).toArray();
        return Plot.of("Autocorrelation of the errors of " + serial.response().name())
                .axes("rows apart", "correlation")
                .horizontal(0)
                .errorBars("", Plots.steps(LAGS), quantiles.apply(0.5), quantiles.apply(0.025), quantiles.apply(0.975))
                .caption("As the model has it: medians, with 95% intervals.");
    }

    private static Optional<Plot> partial(Fit fit, RegressionModel whole, Response serial, Frame given) {
        Set<String> columns = whole.schema().names();
        Frame all = whole.schema().conform(given, columns);
        int[] answered = all.completeRows(serial.columns().columns());
        Frame rows = answered == null ? all : all.select(columns, answered, Workers.SERIAL);
        double[] errors = errors(fit, serial, rows);
        Expression.Call call = Objects.requireNonNull(serial.serial());
        List<Column> placing =
                call.columns().stream().map(name -> rows.column(name, name)).toList();
        int[] known = IntStream.range(0, errors.length)
                .filter(row ->
                        Double.isFinite(errors[row]) && placing.stream().noneMatch(column -> column.isMissing(row)))
                .toArray();
        int[] previous;
        try {
            previous = Series.predecessors(call, rows.select(call.columns(), known, Workers.SERIAL), known, note -> {});
        } catch (BadInputException notSeries) {
            return Optional.empty();
        }
        List<Lag> lags = burg(Thinning.pick(errors, known), previous);
        double[] x = Plots.steps(lags.size());
        double[] reach =
                lags.stream().mapToDouble(lag -> 2 / Math.sqrt(lag.pairs())).toArray();
        return lags.size() < 2
                ? Optional.empty()
                : Optional.of(Plot.of("Partial autocorrelation of the residuals of " + serial.name())
                        .axes("rows apart", "partial correlation")
                        .horizontal(0)
                        .band("", x, Vectors.scaled(-1, reach), reach)
                        .points(
                                "",
                                x,
                                lags.stream().mapToDouble(Lag::correlation).toArray())
                        .caption("Beyond lag " + serial.serialOrder()
                                + ", points outside the band call for a higher order, or for another term."));
    }

    /** Each row's residual over its own standard deviation, up to a common factor; not finite if it has none. */
    private static double[] errors(Fit fit, Response serial, Frame rows) {
        Function<LinearPredictor, double[]> fitted = one ->
                Slices.each(fit.predict(rows, PredictOptions.defaults().forResponse(one.name())), Prediction::mean);
        double[] means = fitted.apply(serial.location());
        double[] levels = serial.predictors().size() == 1
                ? Vectors.filled(means.length, 1)
                : fitted.apply(serial.predictors().get(1));
        ResponseColumns response = serial.columns();
        Responses observed = response.read(rows, null);
        FamilyAndLink likelihood = response.likelihood();
        double[] errors = new double[means.length];
        Row row = new Row();
        for (int at = 0; at < errors.length; at++) {
            observed.load(at, row);
            double mean = row.trials * means[at];
            double variance = !likelihood.isDiscrete()
                    ? levels[at] * levels[at]
                    : likelihood.hasTrials() ? mean * (1 - means[at]) : mean;
            double residual = response.centre() + response.scale() * row.response - mean;
            errors[at] = row.weight > 0 ? residual * Math.sqrt(row.weight / variance) : Double.NaN;
        }
        return errors;
    }

    /** A partial autocorrelation, and how many pairs of rows it rests on. */
    record Lag(double correlation, int pairs) {}

    /** Burg's recursion, which needs no long series: at each lag it correlates the errors of predicting forwards and backwards. */
    static List<Lag> burg(double[] errors, int[] previous) {
        List<Lag> lags = new ArrayList<>();
        double[] forward = errors.clone();
        double[] backward = errors;
        while (lags.size() < LAGS) {
            double[] last = backward;
            double[] behind = Arrays.stream(previous)
                    .mapToDouble(row -> row < 0 ? Double.NaN : last[row])
                    .toArray();
            int[] paired = IntStream.range(0, behind.length)
                    .filter(row -> !Double.isNaN(behind[row]))
                    .toArray();
            if (paired.length < FEWEST_PAIRS) {
                break;
            }
            double[] one = Thinning.pick(forward, paired);
            double[] other = Thinning.pick(behind, paired);
            double correlation = 2 * Vectors.dot(one, other) / (Vectors.dot(one, one) + Vectors.dot(other, other));
            lags.add(new Lag(correlation, paired.length));
            backward = Vectors.along(behind, -correlation, forward);
            Vectors.addScaled(forward, -correlation, behind);
        }
        return lags;
    }
}
