package org.missive.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.util.TextTable;
import org.missive.data.Table;
import org.missive.regression.Factorization;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedModel;

/**
 * Scores the approximations of Lichter, Wiemann and Kneib (2024) on one additive model with correlated covariates: the
 * mean of their joint log density over Gibbs draws of the coefficients, then the squared error and the coverage of 95%
 * prediction intervals on held-out rows.
 */
public final class TermDensity {
    private static final String FORMULA = "y ~ s(a, k=15) + s(b, k=15) + s(c, k=15)";
    private static final int ROWS = 500;

    private TermDensity() {}

    public static void main(String[] arguments) {
        Randomness random = new Randomness(1);
        Table training = simulate(random, new double[ROWS]);
        double[] held = new double[ROWS];
        Table test = simulate(random, held);
        FitOptions vmp = FitOptions.defaults().withMethod(Method.VMP);
        List<double[]> draws =
                components(Missive.fit(
                                training, FORMULA, vmp.withMethod(Method.GIBBS).withDraws(1000)))
                        .stream()
                        .map(Gaussian::mean)
                        .toList();
        TextTable table = new TextTable("", "log density", "squared error", "coverage");
        for (FitOptions options : List.of(
                vmp.withFactorization(Factorization.TERMS),
                vmp,
                vmp.withMethod(Method.SIMFVI),
                vmp.withMethod(Method.SIVI))) {
            Fit fit = Missive.fit(training, FORMULA, options);
            List<Prediction> found = fit.predict(test, PredictOptions.defaults().forObservation());
            double squares = 0;
            double covered = 0;
            for (int i = 0; i < ROWS; i++) {
                squares += Math.pow(found.get(i).mean() - held[i], 2) / ROWS;
                covered +=
                        found.get(i).lower() < held[i] && held[i] < found.get(i).upper() ? 1.0 / ROWS : 0;
            }
            table.add(
                    fit.method(),
                    TextTable.fixed(meanLogDensity(components(fit), draws), 1),
                    TextTable.fixed(squares, 3),
                    TextTable.fixed(covered, 3));
        }
        System.out.print(table);
    }

    private static List<Gaussian> components(Fit fit) {
        Fitted fitted = FittedModel.of(fit).fitted();
        return fitted.posterior().components().stream()
                .map(component -> component.beliefs().get(fitted.nodes().coefficients()))
                .toList();
    }

    /** Takes equally weighted Gaussians with one covariance. */
    private static double meanLogDensity(List<Gaussian> parts, List<double[]> draws) {
        int size = draws.get(0).length;
        double[] covariance = new double[size * size];
        Arrays.setAll(covariance, k -> parts.get(0).covariance(k / size, k % size));
        Cholesky factor = Cholesky.inPlace(covariance);
        UnaryOperator<double[]> whiten = point -> {
            double[] white = point.clone();
            factor.solveLower(white);
            return white;
        };
        List<double[]> centres = parts.stream().map(Gaussian::mean).map(whiten).toList();
        double sum = draws.stream()
                .map(whiten)
                .mapToDouble(draw -> Logistic.logSumExp(centres.stream()
                        .map(centre -> Vectors.along(draw, -1, centre))
                        .mapToDouble(gap -> -0.5 * Vectors.dot(gap, gap))
                        .toArray()))
                .sum();
        return sum / draws.size() - Math.log(parts.size()) - 0.5 * (size * Normal.LOG_TWO_PI + factor.logDeterminant());
    }

    private static Table simulate(Randomness random, double[] y) {
        double[] common = random.normals(ROWS);
        double[][] x = Stream.generate(() -> Arrays.stream(common)
                        .map(z -> Normal.cdf(0.95 * z + 0.312 * random.normal()))
                        .toArray())
                .limit(3)
                .toArray(double[][]::new);
        Arrays.setAll(
                y,
                i -> Math.sin(6 * x[0][i])
                        + Math.cos(5 * x[1][i])
                        + 4 * Math.pow(x[2][i] - 0.5, 2)
                        + 0.7 * random.normal());
        return Table.builder()
                .add("y", y)
                .add("a", x[0])
                .add("b", x[1])
                .add("c", x[2])
                .build();
    }
}
