package org.missive.core.internal.likelihood;

import java.util.Arrays;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.rows.Responses;

/** One group's rows at the nodes of a product rule. Arrays by row and node hold a row's nodes together. */
final class GroupIntegral {
    static final int MOST_EFFECTS = 3; // a product rule grows exponentially with them
    private static final double NEARLY_CERTAIN = 0.02; // in the density's scale: a predictor that needs no averaging
    private static final double LEAST_VARIANCE = 1e-10; // of a predictor; dividing by less gives rounding error

    /** The most Gauss-Hermite nodes along each effect, by the number of effects. */
    private static final int[] MOST_NODES = {0, 40, 13, 7};

    private final Responses responses;
    private final int first;
    private final int rows;
    private final GroupLoadings.Predictors predictors;
    private final double[] ownVariances;
    private final double[] priorWeights;
    private final double[] weights;
    private final double[] places;
    private final double[] slopes;
    private final double[] precisionsAtCentre;
    private final Row row = new Row();

    GroupIntegral(Responses responses, GroupLoadings.Predictors predictors, int first, int end, double scale) {
        this.responses = responses;
        this.predictors = predictors;
        this.first = first;
        rows = end - first;
        int order = predictors.order();
        ownVariances = new double[rows];
        Arrays.setAll(ownVariances, i -> predictors.sharedVariance(first + i));
        double spread = Math.max(0.65 * Math.sqrt(Vectors.maxAbs(ownVariances)) / scale, 0.3);
        int size = Math.min(GaussHermite.forSpread(spread).nodes().length, MOST_NODES[order]);
        GaussHermite rule = GaussHermite.of(size);
        int nodes = (int) Math.pow(size, order);
        priorWeights = Vectors.filled(nodes, 1);
        places = new double[rows * nodes];
        for (int k = 0, stride = 1; k < order; k++, stride *= size) {
            for (int node = 0; node < nodes; node++) {
                int digit = node / stride % size;
                priorWeights[node] *= rule.weights()[digit];
                for (int i = 0; i < rows; i++) {
                    places[i * nodes + node] += predictors.loadings()[(first + i) * order + k] * rule.nodes()[digit];
                }
            }
        }
        weights = new double[nodes];
        slopes = new double[places.length];
        precisionsAtCentre = new double[rows];
    }

    /** Finds the tilted weights of the nodes, and returns the group's share of the objective. */
    double integrate(Density density, double[] old) {
        Arrays.fill(weights, 0);
        double objective = 0;
        for (int i = 0, at = 0; i < rows; i++) {
            responses.load(first + i, row);
            double mean = predictors.means()[first + i];
            double rest = Math.sqrt(Math.max(predictors.variances()[first + i] - ownVariances[i], 0));
            double precision = old[2 * (first + i)];
            double slope = old[2 * (first + i) + 1] - precision * mean;
            for (int node = 0; node < weights.length; node++, at++) {
                average(density, mean + row.offset + places[at], rest);
                weights[node] += row.value - places[at] * (slope - 0.5 * precision * places[at]);
                slopes[at] = row.slope;
            }
            precisionsAtCentre[i] = row.precision;
            objective += row.weight * density.constant(row) - 0.5 * precision * ownVariances[i];
        }
        double top = Arrays.stream(weights).max().orElseThrow();
        for (int node = 0; node < weights.length; node++) {
            weights[node] = priorWeights[node] * Math.exp(weights[node] - top);
        }
        double mass = Vectors.sum(weights);
        for (int node = 0; node < weights.length; node++) {
            weights[node] /= mass;
        }
        return objective + top + Math.log(mass);
    }

    /** The part of a predictor that is not shared is small, so two points average over it, and one if it is tiny. */
    private void average(Density density, double mean, double sd) {
        if (sd < NEARLY_CERTAIN * density.scale()) {
            density.evaluate(row, mean);
        } else {
            density.evaluate(row, mean - sd);
            double value = row.value;
            double slope = row.slope;
            double precision = row.precision;
            density.evaluate(row, mean + sd);
            row.set(0.5 * (value + row.value), 0.5 * (slope + row.slope), 0.5 * (precision + row.precision));
        }
        row.applyWeight();
    }

    void addMessages(double share, double[] sites) {
        for (int i = 0; i < rows && share != 0; i++) {
            double place = 0;
            double slope = 0;
            double squares = 0;
            double products = 0;
            for (int node = 0, at = i * weights.length; node < weights.length; node++, at++) {
                double weighted = weights[node] * places[at];
                if (weights[node] > 0) {
                    place += weighted;
                    slope += weights[node] * slopes[at];
                    squares += weighted * places[at];
                    products += weighted * slopes[at];
                }
            }
            double variance = squares - place * place;
            double precision = Math.max(
                    variance > LEAST_VARIANCE ? (place * slope - products) / variance : precisionsAtCentre[i], 0);
            sites[2 * (first + i)] += share * precision;
            sites[2 * (first + i) + 1] +=
                    share * (slope + precision * (place + predictors.means()[first + i]));
        }
    }

    /** Writes each row's leave-one-out score, after {@link #integrate}. */
    void score(Density density, double[] scores) {
        double[] terms = new double[weights.length];
        for (int i = 0; i < rows; i++) {
            responses.load(first + i, row);
            double rest = Math.max(predictors.variances()[first + i] - ownVariances[i], 0);
            for (int node = 0; node < weights.length; node++) {
                average(
                        density,
                        predictors.means()[first + i] + row.offset + places[i * weights.length + node],
                        Math.sqrt(rest));
                // The last term lets the root forget the row too, to first order; it is capped where that order fails.
                terms[node] = Math.log(weights[node]) - row.value + Math.min(0.5 * rest * row.slope * row.slope, 2);
            }
            scores[first + i] = row.weight * density.constant(row) - Logistic.logSumExp(terms);
        }
    }
}
