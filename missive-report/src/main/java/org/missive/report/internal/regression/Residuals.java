package org.missive.report.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import org.missive.regression.PredictOptions;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.model.ResponseColumns;
import org.missive.regression.internal.model.Scope;
import org.missive.regression.internal.posterior.FitView;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.report.internal.page.Thinning;

/**
 * Some rows, and how each departs from its fitted value: the family's mean at the posterior mean of the predictor.
 *
 * @param usable the number of rows from which these were sampled
 */
record Residuals(String response, Frame frame, List<Case> cases, int usable, boolean discrete) {
    static final int MOST_ROWS = 10_000; // sampled; more would not change a plot

    /** Where a probability is too near 0 or 1 to be told from it, the normal score stops at about 6. */
    private static final double LEAST_TAIL = 1e-9;

    /**
     * One row. Binomial responses are proportions.
     *
     * @param variance that of the response, by the model
     * @param slope the derivative of the fitted value in the linear predictor
     * @param below the model's probability of a lower response, with ties broken at random, as in Dunn and Smyth
     *     (1996), "Randomized quantile residuals"
     * @param count how many observations the row stands for
     */
    record Case(double observed, double fitted, double variance, double slope, double below, double count) {
        /** Standard normal, if the model is right. */
        double score() {
            return Normal.quantile(Math.max(LEAST_TAIL, Math.min(1 - LEAST_TAIL, below)));
        }

        /** The residual on the scale of the linear predictor. */
        double working() {
            return (observed - fitted) / slope;
        }

        /** The precision of {@link #working}. */
        double precision() {
            return count * slope * slope / variance;
        }
    }

    /**
     * The residuals of one response of a fit. Returns null if it does not give a distribution for its responses,
     * or if no row has all that it needs.
     */
    static @Nullable Residuals of(Fit fit, Response of, Frame given) {
        FitView fitted = FittedModel.of(fit).view();
        if (of.role() != Response.Role.RESPONSE) {
            return null;
        }
        ResponseColumns response = of.columns();
        Set<String> columns = new LinkedHashSet<>(response.columns());
        of.predictors().forEach(predictor -> columns.addAll(predictor.columns(Scope.GROUPS)));
        Frame all = fitted.model().schema().conform(given, columns);
        int[] usable = usable(all, fitted.model().required(columns), response.weights());
        if (usable.length == 0) {
            return null;
        }
        int[] chosen = Arrays.stream(Thinning.sample(usable.length, MOST_ROWS))
                .map(k -> usable[k])
                .toArray();
        Frame frame = all.select(columns, chosen, Workers.SERIAL);
        List<Case> cases = cases(fit, of, frame);
        if (cases.stream().allMatch(row -> Double.isNaN(row.below()))) {
            return null;
        }
        String name = response.value().label()
                + response.event().map(event -> " = " + event).orElse(response.failures() == null ? "" : " per trial");
        return new Residuals(
                name, frame, cases, usable.length, response.likelihood().isDiscrete());
    }

    /** A predictor's posterior mean in each row, in standardized units. */
    private static double[] means(Fit fit, LinearPredictor predictor, Frame frame) {
        PredictOptions options = PredictOptions.defaults().onLinkScale().forResponse(predictor.name());
        return fit.predict(frame, options).stream()
                .mapToDouble(row -> (row.mean() - predictor.centre()) / predictor.scale() - predictor.logUnit())
                .toArray();
    }

    /** The factor by which what is unknown of a Gaussian row's curves raises its variance. */
    private static double[] latentInflation(Fit fit, Response response, Frame frame, Responses responses) {
        double[] inflation = Vectors.filled(frame.rows(), 1);
        if (response.isConjugate()
                && !response.location().layout().functionalTerms().isEmpty()) {
            FitView fitted = FittedModel.of(fit).view();
            double sigma =
                    fit.parameter(fitted.nodes().family(response).get(0).name()).mean()
                            / response.columns().scale();
            double[] unknown = fitted.latentVariances(response.location(), frame);
            Arrays.setAll(inflation, row -> 1 + responses.weight(row) * unknown[row] / (sigma * sigma));
        }
        return inflation;
    }

    double[] column(ToDoubleFunction<Case> part) {
        return cases.stream().mapToDouble(part).toArray();
    }

    /** One less the ratio of the residual sum of squares to the total. */
    double explained() {
        double mean = sum(Case::observed) / sum(row -> 1);
        return 1
                - sum(row -> Math.pow(row.observed() - row.fitted(), 2))
                        / sum(row -> Math.pow(row.observed() - mean, 2));
    }

    /** A sum over the observations that the rows stand for. */
    double sum(ToDoubleFunction<Case> part) {
        return known().mapToDouble(row -> row.count() * part.applyAsDouble(row)).sum();
    }

    /** Leaves out binomial rows with no trials. */
    Stream<Case> known() {
        return cases.stream().filter(row -> Double.isFinite(row.observed()));
    }

    private static int[] usable(Frame frame, List<String> columns, @Nullable String weights) {
        int[] complete = frame.completeRows(columns);
        IntStream rows = complete == null ? IntStream.range(0, frame.rows()) : Arrays.stream(complete);
        double[] weight = weights == null ? null : frame.numbers(weights, "the weights");
        return rows.filter(row -> weight == null || weight[row] > 0).toArray();
    }

    private static List<Case> cases(Fit fit, Response of, Frame frame) {
        FitView fitted = FittedModel.of(fit).view();
        ResponseColumns response = of.columns();
        Responses responses = response.read(frame, null);
        List<double[]> predictors = of.predictors().stream()
                .map(predictor -> means(fit, predictor, frame))
                .toList();
        double[] inflation = latentInflation(fit, of, frame, responses);
        double[] weights = fitted.weights();
        List<JointDensity> densities = IntStream.range(0, weights.length)
                .mapToObj(k -> fitted.density(of, k))
                .toList();
        DoubleUnaryOperator mean = of.location().inverseLink();
        SplittableRandom random = new SplittableRandom(fitted.account().seed());
        boolean discrete = response.likelihood().isDiscrete();
        double unit = response.scale();
        List<Case> cases = new ArrayList<>();
        Row row = new Row();
        for (int i = 0; i < frame.rows(); i++) {
            int at = i;
            double predictor = predictors.get(0)[i];
            double[] later = predictors.stream()
                    .skip(1)
                    .mapToDouble(values -> values[at])
                    .toArray();
            double share = discrete ? random.nextDouble() : 1;
            double count = response.likelihood().isGaussian() ? 1 : responses.weight(i);
            // A Gaussian row's weight is an inverse variance; any other's is a frequency.
            double precision = response.likelihood().isGaussian() ? responses.weight(i) / inflation[i] : 1;
            double below = 0;
            double variance = 0;
            for (int k = 0; k < weights.length; k++) {
                Density density = densities.get(k).given(later);
                responses.load(i, row);
                row.response += (Math.sqrt(precision) - 1) * (row.response - predictor);
                variance += weights[k] * density.variance(row, predictor);
                below += weights[k] * share * density.cdf(row, predictor);
                row.response -= 1;
                below += discrete && row.response >= 0 ? weights[k] * (1 - share) * density.cdf(row, predictor) : 0;
            }
            cases.add(new Case(
                    response.centre() + unit * responses.values()[i] / row.trials,
                    response.centre() + unit * mean.applyAsDouble(predictor),
                    variance * Math.pow(unit / row.trials, 2) / precision,
                    (mean.applyAsDouble(predictor + 1e-4) - mean.applyAsDouble(predictor - 1e-4)) / 2e-4,
                    below,
                    count));
        }
        return cases;
    }
}
