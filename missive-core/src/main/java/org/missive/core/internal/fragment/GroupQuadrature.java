package org.missive.core.internal.fragment;

import java.util.List;
import java.util.function.BiConsumer;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Vectors;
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
                && order <= GroupIntegral.MOST_EFFECTS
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
        return overGroups(belief, densities[0], densities.length, (group, totals) -> {
            for (int k = 0; k < densities.length; k++) {
                totals[k] += group.integrate(densities[k], old);
                group.addMessages(shares[k], sites);
            }
        });
    }

    /** Each row's log density given the other rows: minus the log of the tilted mean of its inverse. */
    double[] leaveOneOut(Gaussian belief, Density density, double[] sites) {
        double[] scores = new double[design.rows()];
        overGroups(belief, density, 0, (group, totals) -> {
            group.integrate(density, sites);
            group.score(density, scores);
        });
        return scores;
    }

    private double[] overGroups(
            Gaussian belief, Density density, int count, BiConsumer<GroupIntegral, double[]> visit) {
        double[] moments = moments(belief);
        int groups = firstRows.length - 1;
        double[] totals = new double[count];
        List<double[]> parts = workers.map((groups + GROUPS_PER_TASK - 1) / GROUPS_PER_TASK, task -> {
            double[] part = new double[count];
            for (int g = task * GROUPS_PER_TASK; g < Math.min(groups, (task + 1) * GROUPS_PER_TASK); g++) {
                visit.accept(
                        new GroupIntegral(
                                responses, firstRows[g], order, loadings(belief, g), moments, density.scale()),
                        part);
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
}
