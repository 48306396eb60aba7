package org.missive.core.internal.likelihood;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SparseForm;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;

/** A {@link GaussianLikelihood} that reaches few of its node's coefficients, and costs no more than those. */
public record SparseGaussianLikelihood(
        CoefficientNode coefficients,
        CovarianceNode noise,
        SparseForm sums,
        double rows,
        double logWeights,
        @Nullable LeaveOneOut data)
        implements LikelihoodFragment {
    /** With this many responses, each one's sums are mostly zeros. */
    private static final int MANY_RESPONSES = 4;

    /** One of so many responses' rows, in whichever form costs less. */
    public static LikelihoodFragment among(int responses, GaussianLikelihood whole) {
        return responses < MANY_RESPONSES
                ? whole
                : new SparseGaussianLikelihood(
                        whole.coefficients(),
                        whole.noise(),
                        new SparseForm(whole.sums()),
                        whole.rows(),
                        whole.logWeights(),
                        whole.data());
    }

    @Override
    public RowSums sums(State state) {
        CoefficientNode.Inbox inbox = coefficients.emptyInbox();
        inbox.add(1, sums);
        QuadraticForm dense = inbox.localMessage();
        return RowSums.conjugate(
                new QuadraticForm(dense.precision(), dense.shift(), sums.constant()), rows, logWeights);
    }

    @Override
    public double[] leaveOneOut(State state) {
        return Objects.requireNonNull(data).ofGaussian(state.get(coefficients), state.get(noise));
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
