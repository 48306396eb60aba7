package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.missive.core.Marginal;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.density.JointRow;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.rule.JointVariational;
import org.missive.regression.internal.family.ResponseSupport;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.model.ResponseColumns;

/** The posterior predictive distribution of one new response: the family's density, averaged over the predictor. */
final class Observation {
    private static final double REACH = 6; // standard deviations, beyond which there is no mass
    private static final int MOST_POINTS = 2001; // bounds the cost of one prediction

    private final List<Point> points = new ArrayList<>();
    private final Row row = new Row();

    private record Point(double weight, Density density, double predictor) {}

    private Observation(NormalMixture predictor, List<Density> densities, double trials) {
        row.trials = trials;
        for (int k = 0; k < predictor.size(); k++) {
            addPoints(predictor.weight(k), densities.get(k), predictor.mean(k), predictor.sd(k));
        }
    }

    /** A mixture for the first predictor, with the response's density in each of its components. */
    record Conditionals(NormalMixture predictor, List<Density> densities) {}

    /** Splits each component of a fit at the quadrature nodes of a row's later predictors, if it has any. */
    static Conditionals conditionals(
            Fitted fitted, Response response, List<NewRows.Encoded> row, List<JointDensity> densities) {
        List<NormalMixture> marginals =
                row.stream().map(own -> PredictorBeliefs.marginal(fitted, own)).toList();
        List<Density> given = new ArrayList<>();
        if (row.size() == 1) {
            densities.forEach(density -> given.add(density.given(new double[0])));
            return new Conditionals(marginals.get(0), given);
        }
        DoubleStream.Builder weights = DoubleStream.builder();
        DoubleStream.Builder means = DoubleStream.builder();
        DoubleStream.Builder sds = DoubleStream.builder();
        JointRow joint = new JointRow(row.size());
        for (int k = 0; k < densities.size(); k++) {
            for (int a = 0; a < row.size(); a++) {
                joint.means[a] =
                        marginals.get(a).mean(k) - response.predictors().get(a).logUnit();
                for (int b = 0; b <= a; b++) {
                    double covariance = a == b
                            ? Math.pow(marginals.get(a).sd(k), 2)
                            : PredictorBeliefs.covariance(fitted, row.get(a), row.get(b), k);
                    joint.covariance[a * row.size() + b] = covariance;
                    joint.covariance[b * row.size() + a] = covariance;
                }
            }
            double share = marginals.get(0).weight(k);
            new JointVariational(row.size()).condition(densities.get(k), joint, (weight, density, mean, variance) -> {
                weights.add(share * weight);
                means.add(mean);
                sds.add(Math.sqrt(variance));
                given.add(density);
            });
        }
        return new Conditionals(
                new NormalMixture(
                        weights.build().toArray(),
                        means.build().toArray(),
                        sds.build().toArray()),
                given);
    }

    static Marginal of(Conditionals conditionals, Response of, double trials) {
        NormalMixture predictor = conditionals.predictor();
        List<Density> densities = conditionals.densities();
        ResponseColumns response = of.columns();
        if (response.likelihood().isGaussian()) {
            double[] weights = new double[predictor.size()];
            double[] means = new double[weights.length];
            double[] sds = new double[weights.length];
            Arrays.setAll(weights, predictor::weight);
            Arrays.setAll(means, predictor::mean);
            Arrays.setAll(sds, k -> Math.hypot(predictor.sd(k), densities.get(k).scale()));
            return new NormalMixture(weights, means, sds).affine(response.centre(), response.scale());
        }
        Observation observation = new Observation(predictor, densities, trials);
        double mean = observation.average(observation::mean);
        double sd = Math.sqrt(observation.average(point -> Math.pow(observation.mean(point) - mean, 2)
                + point.density().variance(observation.row, point.predictor())));
        ResponseSupport support = response.likelihood().family().support();
        return new QuantileMarginal(
                response.centre() + response.scale() * mean,
                response.scale() * sd,
                p -> response.centre()
                        + response.scale() * support.quantile(observation::cdf, p, observation.middle(predictor)));
    }

    /** Where the predictor is much less certain than one response would leave it, its distribution needs a fine grid. */
    private void addPoints(double weight, Density density, double mean, double sd) {
        row.response = row.trials * density.mean(mean + 2 * sd);
        density.evaluate(row, mean + 2 * sd);
        double spread = sd * Math.max(Math.sqrt(Math.abs(row.precision)), 1 / density.scale());
        if (spread <= 1) {
            GaussHermite rule = GaussHermite.forSpread(0.5 * spread + 0.05);
            for (int j = 0; j < rule.nodes().length; j++) {
                points.add(new Point(weight * rule.weights()[j], density, mean + sd * rule.nodes()[j]));
            }
            return;
        }
        int count = (int) Math.min(MOST_POINTS, 2 * Math.ceil(REACH * spread) + 1);
        double step = 2 * REACH / (count - 1);
        for (int j = 0; j < count; j++) {
            double z = -REACH + j * step;
            points.add(new Point(weight * step * Normal.density(z), density, mean + sd * z));
        }
    }

    private double mean(Point point) {
        return row.trials * point.density().mean(point.predictor());
    }

    private double middle(NormalMixture predictor) {
        return row.trials * points.get(0).density().mean(predictor.mean());
    }

    private double average(ToDoubleFunction<Point> function) {
        double sum = 0;
        double total = 0;
        for (Point point : points) {
            sum += point.weight() * function.applyAsDouble(point);
            total += point.weight();
        }
        return sum / total;
    }

    private double cdf(double value) {
        row.response = value;
        return average(point -> point.density().cdf(row, point.predictor()));
    }
}
