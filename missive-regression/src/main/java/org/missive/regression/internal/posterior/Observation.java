package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.missive.core.Marginal;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.regression.internal.model.Response;

/** The posterior predictive distribution of one new response: the family's density, averaged over the predictor. */
final class Observation {
    private static final double REACH = 6;
    private static final int MOST_POINTS = 2001;

    private final List<Point> points = new ArrayList<>();
    private final Row row = new Row();

    private record Point(double weight, Density density, double predictor) {}

    private Observation(NormalMixture predictor, List<Density> densities, double trials) {
        row.trials = trials;
        for (int k = 0; k < predictor.size(); k++) {
            addPoints(predictor.weight(k), densities.get(k), predictor.mean(k), predictor.sd(k));
        }
    }

    static Marginal of(NormalMixture predictor, List<Density> densities, Response response, double trials) {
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
        boolean discrete = response.likelihood().isDiscrete();
        return new QuantileMarginal(
                response.centre() + response.scale() * mean,
                response.scale() * sd,
                p -> response.centre()
                        + response.scale() * observation.quantile(p, observation.middle(predictor), discrete));
    }

    /** A normal response about an uncertain mean, with an uncertain log standard deviation; both in its own units. */
    static Marginal withNoise(NormalMixture mean, NormalMixture logSd) {
        GaussHermite rule = GaussHermite.of(12);
        int order = rule.nodes().length;
        double[] weights = new double[order * mean.size()];
        double[] means = new double[weights.length];
        double[] sds = new double[weights.length];
        for (int at = 0; at < weights.length; at++) {
            int k = at / order;
            weights[at] = mean.weight(k) * rule.weights()[at % order];
            means[at] = mean.mean(k);
            sds[at] = Math.hypot(mean.sd(k), Math.exp(logSd.mean(k) + logSd.sd(k) * rule.nodes()[at % order]));
        }
        return new NormalMixture(weights, means, sds);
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

    private double cdf(double value, boolean discrete) {
        row.response = value;
        return discrete && value < 0 ? 0 : average(point -> point.density().cdf(row, point.predictor()));
    }

    /** The least value whose cumulative probability reaches the given one. */
    private double quantile(double probability, double guess, boolean discrete) {
        double step = discrete ? Math.ceil(Math.sqrt(guess) + 0.5) : 0.25 * Math.max(Math.abs(guess), 1e-300);
        double low = discrete ? Math.floor(guess) : guess;
        double high = low;
        for (double stride = step; cdf(high, discrete) < probability && high < 1e300; stride *= 4) {
            low = high;
            high += stride;
        }
        for (double stride = step; cdf(low, discrete) >= probability && low > -1e300; stride *= 4) {
            high = low;
            low -= stride;
        }
        if (!discrete) {
            return new BrentSolver(1e-9, 1e-300, 1e-10).findRoot(value -> cdf(value, false) - probability, low, high);
        }
        while (high - low > Math.max(1, 1e-9 * high)) {
            double middle = Math.floor(0.5 * (low + high));
            if (cdf(middle, true) >= probability) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }
}
