package org.missive.core.internal.likelihood;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/**
 * Row messages that integrate each group's effects by quadrature, for binary or sparse rows in small groups, whose
 * effects are too skewed for expectation propagation row by row.
 *
 * <p>A group's predictors are mᵢ + xᵢ + eᵢ, where xᵢ = aᵢᵀz is the part that {@link GroupLoadings} finds they share and
 * eᵢ is small. With last messages tᵢ and ℓ̄ᵢ = E_e ℓᵢ, z has the tilted density
 *
 * <pre>φ(z) Πᵢ exp ℓ̄ᵢ(mᵢ + xᵢ) / tᵢ(xᵢ)</pre>
 *
 * Row i's new message has as its slope the regression of ℓ̄ᵢ′ on xᵢ under that density. For one effect, Stein's identity
 * makes this expectation propagation with the whole group as a site.
 */
final class GroupQuadrature {

    private static final int GROUPS_PER_TASK = 256; // enough to hide a task's overhead

    /** The least variance that a group's predictors must share, relative to the density's scale. */
    private static final double SKEWING_VARIANCE = 0.4;

    /** The least part of their variance that this must be, since the rest is only averaged over. */
    private static final double LEAST_SHARE = 0.6;

    private final Responses responses;
    private final Workers workers;
    private final GroupLoadings loadings;
    private final int[] firstRows;

    GroupQuadrature(Design design, Responses responses, Workers workers) {
        this.responses = responses;
        this.workers = workers;
        loadings = new GroupLoadings(design, workers);
        int[] columns = new int[design.rows()];
        design.strips().get(0).fill(0, design.rows(), columns, new double[design.rows()]);
        firstRows = new int[design.pattern().blockOf(columns[columns.length - 1]) + 2];
        for (int row = 0; row < columns.length; row++) {
            firstRows[design.pattern().blockOf(columns[row]) + 1] = row + 1;
        }
    }

    /** Whether the design has eliminated groups, the innermost with few enough effects. */
    static boolean suits(Design design) {
        return design.eliminatedStrips() > 0
                && !design.pattern().isCrossed()
                && design.pattern().size(0) <= GroupIntegral.MOST_EFFECTS;
    }

    /** Sums over the groups: of the mean variance that their predictors share, of the mean of the whole, and of one. */
    double[] variances(Gaussian belief) {
        GroupLoadings.Predictors predictors = loadings.at(belief);
        double[] sums = {0, 0, firstRows.length - 1};
        for (int group = 0; group + 1 < firstRows.length; group++) {
            double weight = 1.0 / (firstRows[group + 1] - firstRows[group]);
            for (int row = firstRows[group]; row < firstRows[group + 1]; row++) {
                sums[0] += weight * predictors.sharedVariance(row);
                sums[1] += weight * predictors.variances()[row];
            }
        }
        return sums;
    }

    /** The diagnostic: whether, in the average group, the predictors are wide and move together. */
    static boolean isNeeded(RowSites sites, Density density, Supplier<double[]> variances) {
        if (sites.relativeVariance() < 0.5 * SKEWING_VARIANCE) {
            return false;
        }
        double[] sums = variances.get();
        return sums[0] > SKEWING_VARIANCE * density.scale() * density.scale() * sums[2]
                && sums[0] > LEAST_SHARE * sums[1];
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
        double[] scores = new double[sites.length / 2];
        overGroups(belief, density, 0, (group, totals) -> {
            group.integrate(density, sites);
            group.score(density, scores);
        });
        return scores;
    }

    private double[] overGroups(
            Gaussian belief, Density density, int count, BiConsumer<GroupIntegral, double[]> visit) {
        GroupLoadings.Predictors predictors = loadings.at(belief);
        int groups = firstRows.length - 1;
        double[] totals = new double[count];
        List<double[]> parts = workers.map((groups + GROUPS_PER_TASK - 1) / GROUPS_PER_TASK, task -> {
            double[] part = new double[count];
            for (int g = task * GROUPS_PER_TASK; g < Math.min(groups, (task + 1) * GROUPS_PER_TASK); g++) {
                visit.accept(
                        new GroupIntegral(responses, predictors, firstRows[g], firstRows[g + 1], density.scale()),
                        part);
            }
            return part;
        });
        parts.forEach(part -> Vectors.addScaled(totals, 1, part));
        return totals;
    }
}
