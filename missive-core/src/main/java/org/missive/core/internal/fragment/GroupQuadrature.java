package org.missive.core.internal.fragment;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/**
 * Row messages that integrate each group's effects by quadrature, for binary or sparse rows in small groups, whose
 * effects are too skewed for expectation propagation row by row.
 *
 * <p>Under the belief, a group's predictors are mᵢ + xᵢ + eᵢ, where xᵢ = aᵢᵀz for the group's own standard normal z,
 * and eᵢ is the little that the root adds. With last messages tᵢ and ℓ̄ᵢ = E_e ℓᵢ, z has the tilted density
 *
 * <pre>φ(z) Πᵢ exp ℓ̄ᵢ(mᵢ + xᵢ) / tᵢ(xᵢ)</pre>
 *
 * Row i's new message has as its slope the regression of ℓ̄ᵢ′ on xᵢ under that density. By Stein's identity, one
 * effect then has its exact mean and variance, and the root its exact score.
 */
final class GroupQuadrature {
    /** The most Gauss-Hermite nodes along each effect, by the number of effects. */
    private static final int[] MOST_NODES = {0, 40, 13, 7};

    private static final int GROUPS_PER_TASK = 256;

    /** The least variance that a group's effects must give its predictors, relative to the density's scale. */
    private static final double SKEWING_VARIANCE = 0.45;

    private final Design design;
    private final Responses responses;
    private final Workers workers;
    private final int order;
    private final double[][] effects;
    private final int[] firstRows;

    GroupQuadrature(Design design, Responses responses, Workers workers) {
        this.design = design;
        this.responses = responses;
        this.workers = workers;
        order = design.eliminatedStrips();
        effects = new double[order][design.rows()];
        int[] columns = new int[design.rows()];
        for (int k = 0; k < order; k++) {
            design.strips().get(k).fill(0, design.rows(), columns, effects[k]);
        }
        firstRows = new int[design.pattern().blocks() + 1];
        for (int row = 0; row < columns.length; row++) {
            firstRows[design.pattern().blockOf(columns[row]) + 1] = row + 1;
        }
    }

    /** Whether the design has one eliminated grouping, with few enough effects. */
    static boolean suits(Design design) {
        int order = design.eliminatedStrips();
        return order > 0
                && order < MOST_NODES.length
                && order == design.pattern().size(0);
    }

    /** The diagnostic: whether the groups' own effects leave the predictors wide, and wider than the root does. */
    boolean isNeeded(Gaussian belief, Density density) {
        double[] moments = moments(belief);
        double own = 0;
        double whole = 0;
        for (int group = 0; group + 1 < firstRows.length; group++) {
            double[] loadings = loadings(belief, group);
            own += Vectors.dot(loadings, loadings) / (firstRows[group + 1] - firstRows[group]);
            for (int row = firstRows[group]; row < firstRows[group + 1]; row++) {
                whole += moments[2 * row + 1] / (firstRows[group + 1] - firstRows[group]);
            }
        }
        return own > SKEWING_VARIANCE * Math.pow(density.scale(), 2) * (firstRows.length - 1) && own > 0.6 * whole;
    }

    /**
     * Writes each row's new precision and shift, averaged over the densities, and returns each density's objective.
     *
     * @param shares each density's weight in the average
     */
    double[] update(Gaussian belief, Density[] densities, double[] shares, double[] old, double[] sites) {
        double[] moments = moments(belief);
        int groups = firstRows.length - 1;
        double[] totals = new double[densities.length];
        List<double[]> parts = workers.map((groups + GROUPS_PER_TASK - 1) / GROUPS_PER_TASK, task -> {
            double[] part = new double[densities.length];
            for (int g = task * GROUPS_PER_TASK; g < Math.min(groups, (task + 1) * GROUPS_PER_TASK); g++) {
                Group group = new Group(firstRows[g], loadings(belief, g), moments, densities[0].scale());
                for (int k = 0; k < densities.length; k++) {
                    part[k] += group.integrate(densities[k], old);
                    group.addMessages(shares[k], sites);
                }
            }
            return part;
        });
        parts.forEach(part -> Vectors.addScaled(totals, 1, part));
        return totals;
    }

    /** Each predictor's mean, without its offset, and variance, in pairs. */
    private double[] moments(Gaussian belief) {
        double[] moments = new double[2 * design.rows()];
        BlockMatrix covariance = belief.factor().localInverse();
        design.scan(workers, 0, () -> (tile, totals) -> {
            tile.predict(belief.localMean(), covariance);
            for (int r = 0; r < tile.count(); r++) {
                moments[2 * (tile.firstRow() + r)] = tile.mean(r);
                moments[2 * (tile.firstRow() + r) + 1] = tile.variance(r);
            }
        });
        return moments;
    }

    /** The vectors aᵢ of a group's rows, one after another. */
    private double[] loadings(Gaussian belief, int group) {
        double[] loadings = new double[order * (firstRows[group + 1] - firstRows[group])];
        for (int at = 0, row = firstRows[group]; at < loadings.length; at += order, row++) {
            for (int k = 0; k < order; k++) {
                loadings[at + k] = effects[k][row];
            }
            belief.factor().whitenWithin(group, loadings, at);
        }
        return loadings;
    }

    /** One group's rows at the nodes of a product rule. Arrays by row and node hold a row's nodes together. */
    private final class Group {
        private final int first;
        private final int rows;
        private final double[] moments;
        private final double[] ownVariances;
        private final double[] priorWeights;
        private final double[] weights;
        private final double[] places;
        private final double[] slopes;
        private final double[] precisionsAtCentre;
        private final Row row = new Row();

        Group(int first, double[] loadings, double[] moments, double scale) {
            this.first = first;
            this.moments = moments;
            rows = loadings.length / order;
            ownVariances = new double[rows];
            for (int k = 0; k < loadings.length; k++) {
                ownVariances[k / order] += loadings[k] * loadings[k];
            }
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
                        places[i * nodes + node] += loadings[i * order + k] * rule.nodes()[digit];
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
                double mean = moments[2 * (first + i)];
                double rest = Math.sqrt(Math.max(moments[2 * (first + i) + 1] - ownVariances[i], 0));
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

        /** The root's share of a predictor is small, so two points average over it, and one if it is tiny. */
        private void average(Density density, double mean, double sd) {
            if (sd < 0.02 * density.scale()) {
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
                double precision = variance > 1e-10 ? (place * slope - products) / variance : precisionsAtCentre[i];
                sites[2 * (first + i)] += share * precision;
                sites[2 * (first + i) + 1] += share * (slope + precision * (place + moments[2 * (first + i)]));
            }
        }
    }
}
