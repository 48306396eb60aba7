package org.missive.regression.internal.graph;

import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.regression.internal.model.Model;

/**
 * What is kept of the rows. With these sums and the priors, the coefficients' posterior can be rebuilt, and the sums
 * of more rows can be added.
 *
 * @param sums for a Gaussian response, −½ Σ w (y − cᵀθ)²; for any other, or a joint model, the sum of the rows' messages
 * @param logWeights Σ log w for a Gaussian response
 */
public record RowTotals(QuadraticForm sums, long rows, double logWeights) {
    /** The fragment that stands for the rows. */
    public Fragment fragment(Nodes nodes, Model model) {
        return !model.isJoint() && model.response().likelihood().isGaussian()
                ? new GaussianLikelihood(nodes.coefficients(), nodes.noise(), sums, (double) rows, logWeights)
                : new RowSummary(nodes.coefficients(), sums);
    }
}
