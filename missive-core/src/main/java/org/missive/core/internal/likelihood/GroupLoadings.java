package org.missive.core.internal.likelihood;

import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Workers;

/**
 * Splits each predictor into the part that its group shares and the rest. A group with effect columns Z and predictors
 * η shares w = Zᵀη; with z the standard scores of w under the belief, row i's shared part is aᵢᵀz for the loadings
 * aᵢ = Cov(ηᵢ, z). The rest comes from differences between the group's rows alone.
 */
final class GroupLoadings {
    /** A combination with less than this share of its variance left is fixed by the earlier ones. */
    private static final double DEPENDENT = 1e-9;

    private final Design design;
    private final Workers workers;
    private final BlockPattern pattern;
    private final int order;

    /** The panels of CᵀC, whose rows are the weights of w on the coefficients. */
    private final double[] panels;

    /**
     * The rows' predictors under one belief.
     *
     * @param means without the offsets
     * @param loadings row after row
     */
    record Predictors(int order, double[] means, double[] variances, double[] loadings) {
        double sharedVariance(int row) {
            double sum = 0;
            for (int k = row * order; k < (row + 1) * order; k++) {
                sum += loadings[k] * loadings[k];
            }
            return sum;
        }
    }

    GroupLoadings(Design design, Workers workers) {
        this.design = design;
        this.workers = workers;
        pattern = design.pattern();
        order = pattern.size(0);
        Design.Sums sums = design.sum(workers, 0, () -> (tile, totals) -> {
            for (int r = 0; r < tile.count(); r++) {
                tile.send(r, 1, 0);
            }
        });
        panels = sums.precision().panels();
    }

    Predictors at(Gaussian belief) {
        int rows = design.rows();
        Predictors found = new Predictors(order, new double[rows], new double[rows], new double[order * rows]);
        BlockMatrix covariance = belief.factor().localInverse();
        design.scan(workers, 0, () -> {
            double[][] scores = new double[order][pattern.columns()];
            int[] columns = new int[pattern.widest()];
            return (tile, totals) -> {
                tile.predict(belief.localMean(), covariance);
                for (int r = 0, row = tile.firstRow(); r < tile.count(); r++, row++) {
                    if (r == 0 || tile.block(r) != tile.block(r - 1)) {
                        covariances(tile.block(r), covariance, columns, scores);
                    }
                    found.means()[row] = tile.mean(r);
                    found.variances()[row] = tile.variance(r);
                    for (int k = 0; k < order; k++) {
                        found.loadings()[row * order + k] = tile.dot(r, scores[k]);
                    }
                }
            };
        });
        return found;
    }

    /** Writes, at the group's columns, the coefficients' covariance with each score, by Gram-Schmidt. */
    private void covariances(int group, BlockMatrix covariance, int[] columns, double[][] scores) {
        int width = pattern.panelColumns(group, columns);
        double[] weights = new double[width];
        for (int k = 0; k < order; k++) {
            for (int a = 0; a < width; a++) {
                weights[a] = panels[pattern.firstEntry(group) + Math.min(k, a) * width + Math.max(k, a)];
            }
            double[] own = scores[k];
            for (int a = 0; a < width; a++) {
                double sum = 0;
                for (int b = 0; b < width; b++) {
                    sum += weights[b] * covariance.get(columns[Math.min(a, b)], columns[Math.max(a, b)]);
                }
                own[columns[a]] = sum;
            }
            double whole = dot(weights, columns, own);
            for (int j = 0; j < k; j++) {
                double overlap = dot(weights, columns, scores[j]);
                for (int a = 0; a < width; a++) {
                    own[columns[a]] -= overlap * scores[j][columns[a]];
                }
            }
            double left = dot(weights, columns, own);
            double scale = left > DEPENDENT * whole ? 1 / Math.sqrt(left) : 0;
            for (int a = 0; a < width; a++) {
                own[columns[a]] *= scale;
            }
        }
    }

    private static double dot(double[] weights, int[] columns, double[] local) {
        double sum = 0;
        for (int a = 0; a < weights.length; a++) {
            sum += weights[a] * local[columns[a]];
        }
        return sum;
    }
}
