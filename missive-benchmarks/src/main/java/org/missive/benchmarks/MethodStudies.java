package org.missive.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Link;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;
import org.missive.regression.Priors;
import org.missive.regression.Rule;

/**
 * The simulation studies behind the likelihood methods, the criteria and the grid of shapes, each figure as a mean over
 * data sets. The arguments are the number of data sets (100), and any of pairs, crossed, poisson, bernoulli, criteria
 * and counts (all).
 */
public final class MethodStudies {
    private static final FitOptions PROBIT = FitOptions.of(Family.BINOMIAL)
            .withLink(Link.PROBIT)
            .withMethod(Method.ML)
            .withRule(Rule.EP);

    private final Randomness random;
    private final Map<String, Double> figures = new LinkedHashMap<>();

    private MethodStudies(int seed) {
        random = new Randomness(seed);
    }

    public static void main(String[] arguments) {
        int count = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
        Map<String, Consumer<MethodStudies>> studies = new LinkedHashMap<>();
        studies.put("pairs", MethodStudies::pairs);
        studies.put("crossed", MethodStudies::crossed);
        studies.put("poisson", study -> study.additive(Family.POISSON, Rule.GVA));
        studies.put("bernoulli", study -> study.additive(Family.BINOMIAL, Rule.JENSEN));
        studies.put("criteria", MethodStudies::criteria);
        studies.put("counts", MethodStudies::counts);
        if (arguments.length > 1) {
            studies.keySet().retainAll(List.of(arguments));
        }
        TextTable table = new TextTable("", "mean");
        studies.forEach((name, study) -> {
            Map<String, Double> means = new LinkedHashMap<>();
            Workers.allCores()
                    .map(count, seed -> {
                        MethodStudies one = new MethodStudies(seed + 1);
                        study.accept(one);
                        return one.figures;
                    })
                    .forEach(one -> one.forEach((figure, value) -> means.merge(figure, value / count, Double::sum)));
            means.forEach((figure, mean) -> table.add(name + ": " + figure, TextTable.fixed(mean, 4)));
        });
        System.out.print(table);
    }

    /** Study 1 of Hall, Johnstone, Ormerod, Wand and Yu (2020): 100 groups of two probit rows. */
    private void pairs() {
        double[] x = uniforms(200);
        double[] effects = random.normals(100);
        Fit fit = fit(
                Table.builder()
                        .add("x", x)
                        .add("g", each(200, i -> i % 100))
                        .add("y", each(200, i -> probit(x[i] + effects[i % 100]))),
                "y ~ x + (1 | g)",
                PROBIT);
        cover(fit, "x", 1);
        cover(fit, "sd((Intercept)|g)", 1);
    }

    /** Their crossed study: 10 by 6 cells of three rows. */
    private void crossed() {
        double[] x = uniforms(180);
        double[] first = Vectors.scaled(Math.sqrt(0.32), random.normals(10));
        double[] second = Vectors.scaled(Math.sqrt(0.47), random.normals(6));
        Fit fit = fit(
                Table.builder()
                        .add("x", x)
                        .add("g", each(180, i -> i % 10))
                        .add("h", each(180, i -> Math.floorDiv(i, 30)))
                        .add("y", each(180, i -> probit(1.07 * x[i] - 0.58 + first[i % 10] + second[i / 30]))),
                "y ~ x + (1 | g) + (1 | h)",
                PROBIT);
        cover(fit, "(Intercept)", -0.58);
        cover(fit, "x", 1.07);
    }

    /** Hui, You, Shang and Müller (2019) with 200 rows: a treatment and four smooths, of which one is null. */
    private void additive(Family family, Rule rule) {
        int rows = 200;
        double[] a = uniforms(rows);
        double[] b = Vectors.between(a, uniforms(rows), 0.3);
        double[] c = uniforms(rows);
        double[] curves = each(
                rows,
                i -> 2 * Math.sin(Math.PI * a[i])
                        + Math.exp(2 * b[i])
                        + 0.2 * Math.pow(c[i], 11) * Math.pow(10 - 10 * c[i], 6)
                        + 1e4 * Math.pow(c[i], 3) * Math.pow(1 - c[i], 10));
        double centre = Vectors.sum(curves) / rows;
        double[] truth = each(rows, i -> curves[i] - centre - 1 + 0.5 * (i % 2));
        Table.Builder data = Table.builder()
                .add("a", a)
                .add("b", b)
                .add("c", c)
                .add("d", Vectors.between(c, uniforms(rows), 0.1))
                .add("treated", each(rows, i -> i % 2))
                .add(
                        "y",
                        each(
                                rows,
                                i -> family == Family.POISSON
                                        ? poisson(Math.exp(truth[i]))
                                        : random.uniform() < Logistic.cdf(truth[i]) ? 1 : 0));
        String formula = Stream.of("a", "b", "c", "d")
                .map(name -> "s(" + name + ", bs='ps', k=18, order=1)")
                .collect(Collectors.joining(" + ", "y ~ treated + ", ""));
        Fit fit = fit(data, formula, FitOptions.of(family).withMethod(Method.ML).withRule(rule));
        figures.put("squared error", squaredError(fit, data, truth));
        cover(fit, "treated", 0.5);
    }

    /** Krivobokova (2006): errors with autocorrelation 0.5, fitted as if they had none. */
    private void criteria() {
        int rows = 300;
        double[] truth = each(rows, i -> Math.sin(2 * Math.PI * (i + 1) / rows));
        double[] errors = random.normals(rows);
        for (int i = 1; i < rows; i++) {
            errors[i] = 0.5 * errors[i - 1] + Math.sqrt(0.75) * errors[i];
        }
        Table.Builder data = Table.builder().add("x", each(rows, i -> i)).add("y", Vectors.along(truth, 0.3, errors));
        for (Method method : List.of(Method.AIC, Method.REML)) {
            Fit fit = fit(
                    data,
                    "y ~ s(x, bs='ps', k=43, order=3)",
                    FitOptions.defaults().withMethod(method));
            figures.put(Spelling.of(method) + " df", fit.smooth("s(x)").edf() + 1);
            figures.put(Spelling.of(method) + " squared error", squaredError(fit, data, truth));
        }
    }

    /** The additive study of Murru and Wand (2025), whose shape is 3.8. */
    private void counts() {
        int rows = 500;
        double[] a = uniforms(rows);
        double[] b = uniforms(rows);
        double[] truth = each(
                rows,
                i -> Math.cos(4 * Math.PI * a[i])
                        + 2 * a[i]
                        + b[i] * (0.018 * b[i] - 1.02)
                        + 5 * Normal.density((b[i] - 0.38) / 0.08)
                        + 8.0 / 3 * Normal.density((b[i] - 0.75) / 0.03));
        Fit fit = fit(
                Table.builder()
                        .add("a", a)
                        .add("b", b)
                        .add("y", each(rows, i -> poisson(Math.exp(truth[i]) * random.chiSquared(7.6) / 7.6))),
                "y ~ s(a, k=19) + s(b, k=19)",
                FitOptions.of(Family.NEGBINOMIAL)
                        .withMethod(Method.VMP)
                        .withRule(Rule.POLYA_GAMMA)
                        .withPriors(Priors.DIFFUSE));
        cover(fit, "shape", 3.8);
    }

    private Fit fit(Table.Builder data, String formula, FitOptions options) {
        Fit fit = Missive.fit(data.build(), formula, options.withThreads(1).withLeaveOneOut(false));

        figures.merge("not converged", fit.outcome().converged() ? 0.0 : 1, Math::max);
        return fit;
    }

    /** An estimate with no interval counts as a miss. */
    private void cover(Fit fit, String name, double truth) {
        Marginal found = fit.parameter(name);
        figures.put("coverage of " + name, found.quantile(0.025) < truth && truth < found.quantile(0.975) ? 1.0 : 0);
    }

    private static double squaredError(Fit fit, Table.Builder data, double[] truth) {
        List<Prediction> found =
                fit.predict(data.build(), PredictOptions.defaults().onLinkScale());
        return Vectors.sum(each(truth.length, i -> Math.pow(found.get(i).mean() - truth[i], 2))) / truth.length;
    }

    private double probit(double predictor) {
        return predictor + random.normal() > 0 ? 1 : 0;
    }

    /** The number of a unit-rate process's events within the mean. */
    private double poisson(double mean) {
        int count = 0;
        for (double time = random.exponential(); time < mean; time += random.exponential()) {
            count++;
        }
        return count;
    }

    private double[] uniforms(int count) {
        return each(count, i -> random.uniform());
    }

    private static double[] each(int count, IntToDoubleFunction value) {
        return IntStream.range(0, count).mapToDouble(value).toArray();
    }
}
