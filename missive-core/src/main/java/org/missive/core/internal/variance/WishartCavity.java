package org.missive.core.internal.variance;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.InverseWishartPrior;

/**
 * A covariance matrix's belief without one site: Inverse-Wishart(κ, LLᵀ). The whitened precision Ω = LᵀΣ⁻¹L has the mean
 * κI under it.
 *
 * @param divergence the Kullback-Leibler divergence of the belief from it, which turns log E f under the cavity into the
 *     site's share of the evidence
 */
record WishartCavity(double degreesOfFreedom, Cholesky scale, double divergence) {
    /** The cavity, or null if it is not proper. The site's count stands at the given place, and its scatter next. */
    static @Nullable WishartCavity of(CovarianceBelief belief, double[] site, int at) {
        int order = belief.centre().order();
        double degrees = belief.degreesOfFreedom() - site[at];
        double[] scale =
                Vectors.scaled(belief.degreesOfFreedom(), belief.centre().matrix());
        Vectors.addScaled(scale, -1, Arrays.copyOfRange(site, at + 1, at + 1 + scale.length));
        if (!(degrees > order - 0.9)) {
            return null;
        }
        try {
            return new WishartCavity(
                    degrees, Cholesky.of(scale), -belief.entropy() - meanLogDensity(degrees, scale, belief));
        } catch (NotPositiveDefiniteException improper) {
            return null;
        }
    }

    private static double meanLogDensity(double degrees, double[] scale, CovarianceBelief belief) {
        CovarianceNode node = new CovarianceNode(belief.centre().order(), 1);
        State state = new State();
        state.set(node, belief);
        return new InverseWishartPrior(node, degrees, scale).expectedLogFactor(state);
    }

    /**
     * Writes the site that gives the belief the tilted moments.
     *
     * @param change the tilted mean of Ω less the cavity's
     * @param logChange the same for log|Ω|
     */
    void match(double[] change, double logChange, double[] site, int at) {
        int order = scale.order();
        Cholesky ratio = Cholesky.inPlace(Vectors.along(Matrices.identity(order), 1 / degreesOfFreedom, change));
        double gap = WishartShape.gap(0.5 * degreesOfFreedom, order) + ratio.logDeterminant() - logChange;
        double degrees = 2 * WishartShape.shape(gap, order);
        double[] growth = Vectors.along(
                Vectors.scaled(degrees / degreesOfFreedom, ratio.inverse()), -1, Matrices.identity(order));
        site[at] = degrees - degreesOfFreedom;
        System.arraycopy(Matrices.sandwich(scale.lower(), growth), 0, site, at + 1, growth.length);
    }
}
