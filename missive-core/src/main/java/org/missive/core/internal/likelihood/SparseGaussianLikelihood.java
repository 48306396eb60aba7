package org.missive.core.internal.likelihood;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.SparseForm;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;

/** A {@link GaussianLikelihood} that reaches few of its node's coefficients, and costs no more than those. */
public record SparseGaussianLikelihood(
        CoefficientNode coefficients, CovarianceNode noise, SparseForm sums, double rows, double logWeights)
        implements Fragment {

    public static SparseGaussianLikelihood of(GaussianLikelihood whole) {
        return new SparseGaussianLikelihood(
                whole.coefficients(), whole.noise(), new SparseForm(whole.sums()), whole.rows(), whole.logWeights());
    }

    @Override
    public List<Edge<?>> edges() {
        Edge<?> toNoise = new Edge<>(noise, (state, inbox) -> inbox.add(rows, squares(state.get(coefficients))));
        return List.of(
                new Edge<>(
                        coefficients,
                        (state, inbox) -> inbox.add(state.get(noise).meanInverse(0, 0), sums)),
                toNoise);
    }

    @Override
    public double expectedLogFactor(State state) {
        return GaussianLikelihood.expectedLog(state.get(noise), rows, logWeights, squares(state.get(coefficients)));
    }

    private double squares(Gaussian belief) {
        double mean = sums.expectation(
                belief.localMean(), belief.collapsed() ? null : belief.factor().localInverse());
        return GaussianLikelihood.squares(mean, sums.constant());
    }
}
