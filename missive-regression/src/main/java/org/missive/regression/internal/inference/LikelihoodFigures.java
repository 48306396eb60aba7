package org.missive.regression.internal.inference;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.method.MaximumLikelihood;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.TextTable;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.ResponseRows;

/** The tests and warnings that go with variational maximum likelihood. */
final class LikelihoodFigures {
    /** A mean absolute skewness at which standard deviations of effects come out about 5% too small. */
    private static final double SKEWED = 0.3;

    private static final int NODES = 30; // enough for the third moment of a skewed effect

    private LikelihoodFigures() {}

    /** The figures that the model's rule has, given the messages to the coefficients at the estimates. */
    static Map<String, Map<String, Double>> of(
            CompiledModel compiled,
            FitSettings settings,
            Information total,
            MaximumLikelihood.Result result,
            Consumer<String> warnings) {
        Map<String, Map<String, Double>> figures = new LinkedHashMap<>();
        ResponseRows rows = compiled.plainRows();
        if (rows != null && compiled.hasRuledRows()) {
            skewness(compiled, rows, settings, result.run().state(), figures, warnings);
        }
        if (compiled.rule() == Rule.JENSEN || compiled.rule() == Rule.GVA) {
            smoothTests(compiled, total, result, figures);
        }
        return figures;
    }

    /**
     * The Wald test that each smooth is zero, of Hui, You, Shang and Müller (2019): its coefficients' quadratic form in
     * their block of the precision, on as many degrees of freedom as there are coefficients. It is conservative.
     */
    private static void smoothTests(
            CompiledModel compiled,
            Information total,
            MaximumLikelihood.Result result,
            Map<String, Map<String, Double>> figures) {
        double[] mean = result.run().state().get(total.node()).mean();
        for (Nodes.Curve curve : compiled.nodes().curves()) {
            int first = curve.place().model();
            int size = curve.term().form().size();
            if (size > 0) {
                double[] own = new double[mean.length];
                System.arraycopy(mean, first, own, first, size);
                double statistic = Math.max(Vectors.dot(own, total.times(own)), 0);
                Map<String, Double> test = new LinkedHashMap<>();
                test.put("wald", statistic);
                test.put("df", (double) size);
                test.put("p", RegularizedGamma.Q.value(0.5 * size, 0.5 * statistic));
                addPenalty(compiled, curve, result.hyperparameters(), test);
                figures.put(curve.name(), test);
            }
        }
    }

    /** The weight λ = 1/σ² of a curve's one penalty and its standard error, unless it is on the edge of its range. */
    private static void addPenalty(
            CompiledModel compiled, Nodes.Curve curve, Hyperposterior.Wald wald, Map<String, Double> figures) {
        if (curve.penalty().scales().size() == 1) {
            int at = compiled.nodes()
                    .coordinates()
                    .offset(curve.penalty().scales().get(0).node());
            double error = Math.sqrt(wald.covariance()[at * wald.estimate().length + at]);
            double weight = Math.pow(curve.predictor().scale() * Math.exp(wald.estimate()[at]), -2);
            if (error > 0) {
                figures.put("lambda", weight);
                figures.put("se", 2 * weight * error);
            }
        }
    }

    /**
     * The skewness of each innermost group's first effect given the data and all else, by quadrature, as Ormerod and Wand
     * (2012) use it to tell where a Gaussian fits badly.
     */
    private static void skewness(
            CompiledModel compiled,
            ResponseRows rows,
            FitSettings settings,
            State state,
            Map<String, Map<String, Double>> figures,
            Consumer<String> warnings) {
        Nodes nodes = compiled.nodes();
        Design design = rows.design(compiled.source().pattern());
        Optional<Nodes.Variation> innermost = nodes.variations().stream()
                .filter(variation -> variation.penalty().starts()[0] == 0)
                .findFirst();
        if (innermost.isEmpty() || design.eliminatedStrips() == 0 || compiled.rule() == Rule.EP) {
            return;
        }
        GaussianPenalty penalty = innermost.get().penalty();
        Gaussian belief = state.get(nodes.coefficients());
        CovarianceBelief covariance = state.get(penalty.covariance());
        int groups = penalty.starts().length;
        double[] indicator = new double[belief.localMean().length];
        Arrays.stream(penalty.starts()).forEach(start -> indicator[start] = 1);
        double[] spreads = Arrays.stream(penalty.starts())
                .mapToDouble(start -> 1.3 * Math.sqrt(belief.covariance(start, start)))
                .toArray();
        Density density = rows.response().likelihood().density(compiled.familyValues(state));
        GaussHermite rule = GaussHermite.of(NODES);
        double[][] logValues = new double[groups][NODES];
        design.scan(settings.workers(), 0, () -> (tile, totals) -> {
            tile.predict(belief.localMean());
            Row row = new Row();
            for (int r = 0; r < tile.count(); r++) {
                rows.responses().load(tile.firstRow() + r, row);
                double reach = spreads[tile.block(r)] * tile.dot(r, indicator);
                for (int k = 0; k < NODES; k++) {
                    density.evaluate(row, tile.mean(r) + row.offset + reach * rule.nodes()[k]);
                    logValues[tile.block(r)][k] += row.weight * row.value;
                }
            }
        });
        double mean = 0;
        for (int g = 0; g < groups; g++) {
            double shift = 0;
            for (int b = 0; b < penalty.covariance().order(); b++) {
                shift += covariance.meanInverse(0, b) * belief.mean()[penalty.starts()[g] + b];
            }
            for (int k = 0; k < NODES; k++) {
                double move = spreads[g] * rule.nodes()[k];
                logValues[g][k] += Math.log(rule.weights()[k])
                        + 0.5 * Math.pow(rule.nodes()[k], 2)
                        - move * (shift + 0.5 * covariance.meanInverse(0, 0) * move);
            }
            mean += Math.abs(skewness(rule.nodes(), logValues[g])) / groups;
        }
        String group = innermost.get().group();
        figures.put("effects of " + group, Map.of("skewness", mean));
        if (mean > SKEWED) {
            warnings.accept("the effects of " + group + " are skewed given the data (by " + TextTable.fixed(mean, 2)
                    + " on average), so a Gaussian fits them badly and their spread is misjudged; use auto or gibbs");
        }
    }

    private static double skewness(double[] places, double[] logWeights) {
        double total = Logistic.logSumExp(logWeights);
        double[] weights = Arrays.stream(logWeights)
                .map(logValue -> Math.exp(logValue - total))
                .toArray();
        double mean = Vectors.dot(weights, places);
        IntToDoubleFunction moment = order -> Vectors.dot(
                weights,
                Arrays.stream(places)
                        .map(place -> Math.pow(place - mean, order))
                        .toArray());
        return moment.applyAsDouble(3) / Math.pow(moment.applyAsDouble(2), 1.5);
    }
}
