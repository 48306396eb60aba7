package org.missive.regression.internal.posterior;

import java.util.Arrays;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.regression.internal.graph.Nodes;

/** The curves of groups that the training data did not have. */
final class NewCurves {

    private NewCurves() {}

    /** The variance that a new group's curves add to a row's predictor. */
    static double variance(Nodes nodes, NewRows.NewGroup group, State beliefs) {
        double[] variances = variances(nodes, group, beliefs);
        double sum = 0;
        for (int j = 0; j < variances.length; j++) {
            sum += variances[j] * group.columns()[j] * group.columns()[j];
        }
        return sum;
    }

    /** Draws the curves' coefficients into a new group's block of effects. */
    static void draw(Nodes nodes, NewRows.NewGroup group, State beliefs, Randomness random, double[] effects) {
        double[] variances = variances(nodes, group, beliefs);
        for (int j = 0; j < variances.length; j++) {
            effects[j] += variances[j] > 0 ? Math.sqrt(variances[j]) * random.normal() : 0;
        }
    }

    /** A heavy-tailed prior may have no variance, so there each coefficient's mean square over the groups stands in. */
    private static double[] variances(Nodes nodes, NewRows.NewGroup group, State beliefs) {
        double[] variances = new double[group.columns().length];
        for (Nodes.GroupCurves curves : nodes.groupCurves()) {
            if (curves.grouping() != group.grouping()) {
                continue;
            }
            int size = curves.curve().size();
            if (curves.penalty().prior() instanceof GaussianPenalty normal) {
                Arrays.fill(
                        variances,
                        curves.first(),
                        curves.first() + size,
                        beliefs.get(normal.covariance()).typical()[0]);
            } else {
                Gaussian belief = beliefs.get(nodes.coefficients());
                int[] indices = curves.penalty().indices();
                for (int k = 0; k < indices.length; k++) {
                    variances[curves.first() + k % size] += belief.meanSquare(indices[k]) * size / indices.length;
                }
            }
        }
        return variances;
    }
}
