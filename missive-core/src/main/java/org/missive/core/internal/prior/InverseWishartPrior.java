package org.missive.core.internal.prior;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;

/**
 * Σ ~ Inverse-Wishart(κ, Λ) of order d, which for d = 1 is Inverse-χ²(κ, λ):
 *
 * <pre>log f = (κ/2) log|Λ| − log(2^(dκ/2) Γ_d(κ/2)) − ½ (κ + d + 1) log|Σ| − ½ tr(ΛΣ⁻¹)</pre>
 *
 * The message to Σ has count κ + d + 1 and scatter Λ.
 */
public record InverseWishartPrior(CovarianceNode covariance, double degreesOfFreedom, double[] scale)
        implements Fragment {
    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(covariance, (state, inbox) -> inbox.add(count(), scale)));
    }

    @Override
    public double expectedLogFactor(State state) {
        CovarianceBelief belief = state.get(covariance);
        return 0.5 * degreesOfFreedom * Cholesky.of(scale).logDeterminant()
                - CovarianceBelief.logNormalizer(covariance.order(), degreesOfFreedom)
                - 0.5 * (count() * belief.meanLogDeterminant() + belief.meanTrace(scale));
    }

    private double count() {
        return degreesOfFreedom + covariance.order() + 1;
    }
}
