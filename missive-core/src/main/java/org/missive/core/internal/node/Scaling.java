package org.missive.core.internal.node;

import java.util.List;
import org.missive.core.internal.graph.State;

/** A Gaussian fragment whose residuals r, linear in the coefficients, have a covariance Σ that is a node. */
public interface Scaling {
    CoefficientNode coefficients();

    /** The nodes of Σ: one, unless the fragment stands for several. */
    List<CovarianceNode> scales();

    /**
     * Adds, for each coordinate of Σ, its column of R: the derivative in that coordinate of the log factor's gradient at
     * the coefficients' mean. Returns D, with Dᵢⱼ = Σ rᵀ Σ⁻¹Σ′ᵢ Σ⁻¹ Σ′ⱼΣ⁻¹ r over the residuals there.
     */
    double[] addWorkingVariates(State state, CoefficientNode.Shift[] variates);
}
