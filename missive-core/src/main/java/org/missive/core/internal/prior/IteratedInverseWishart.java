package org.missive.core.internal.prior;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;

/**
 * Σ | a ~ Inverse-Wishart(κ, diag(1/a₁, …, 1/a_d)): the iterated inverse G-Wishart fragment, with its diagonal parent
 * held as d scalar nodes.
 *
 * <pre>log f = −(κ/2) Σ log aₖ − log(2^(dκ/2) Γ_d(κ/2)) − ½ (κ + d + 1) log|Σ| − ½ Σ (Σ⁻¹)ₖₖ/aₖ</pre>
 *
 * The message to Σ has count κ + d + 1 and scatter diag E(1/a); that to aₖ has count κ and scatter E(Σ⁻¹)ₖₖ.
 */
public record IteratedInverseWishart(
        CovarianceNode covariance, double degreesOfFreedom, List<CovarianceNode> auxiliaries) implements Fragment {
    /**
     * The prior of Huang and Wand (2013), "Simple marginally noninformative prior distributions for covariance
     * matrices": standard deviation k is half-t with ν degrees of freedom and the given scale. With ν = 2 the
     * correlations are uniform; with one variance and ν = 1 it is the Half-Cauchy prior.
     */
    public static List<Fragment> huangWand(CovarianceNode covariance, double tailDegrees, double... scales) {
        List<Fragment> fragments = new ArrayList<>();
        List<CovarianceNode> auxiliaries = new ArrayList<>();
        for (double scale : scales) {
            CovarianceNode auxiliary = CovarianceNode.variance();
            auxiliaries.add(auxiliary);
            fragments.add(new InverseWishartPrior(auxiliary, 1, new double[] {1 / (tailDegrees * scale * scale)}));
        }
        fragments.add(new IteratedInverseWishart(covariance, tailDegrees + scales.length - 1, auxiliaries));
        return fragments;
    }

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(covariance, (state, inbox) -> inbox.add(count(), meanScale(state))));
        for (int k = 0; k < auxiliaries.size(); k++) {
            int index = k;
            edges.add(new Edge<>(
                    auxiliaries.get(k),
                    (state, inbox) ->
                            inbox.add(degreesOfFreedom, state.get(covariance).meanInverse(index, index))));
        }
        return edges;
    }

    @Override
    public double expectedLogFactor(State state) {
        CovarianceBelief belief = state.get(covariance);
        double sum = -CovarianceBelief.logNormalizer(covariance.order(), degreesOfFreedom)
                - 0.5 * (count() * belief.meanLogDeterminant() + belief.meanTrace(meanScale(state)));
        for (CovarianceNode auxiliary : auxiliaries) {
            sum -= 0.5 * degreesOfFreedom * state.get(auxiliary).meanLogDeterminant();
        }
        return sum;
    }

    private double count() {
        return degreesOfFreedom + covariance.order() + 1;
    }

    private double[] meanScale(State state) {
        double[] diagonal = new double[auxiliaries.size()];
        for (int k = 0; k < diagonal.length; k++) {
            diagonal[k] = state.get(auxiliaries.get(k)).meanInverse(0, 0);
        }
        return Matrices.diagonal(diagonal);
    }
}
