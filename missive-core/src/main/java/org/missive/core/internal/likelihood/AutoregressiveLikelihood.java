package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/**
 * Gaussian rows whose errors eₜ = √wₜ (yₜ − cₜᵀθ)/σ are an {@link Autoregression}.
 *
 * <pre>log f = ½ Σ log wₜ − (n/2) log 2πσ² + log p(e | ρ)</pre>
 *
 * The lagged sums are quadratics in θ over σ², so one pass over the rows serves every σ and ρ.
 */
public final class AutoregressiveLikelihood implements LikelihoodFragment {
    public static final Traits TRAITS = Traits.of("gaussian rows with ar()")
            .without(
                    "under ar() each row depends on its neighbours, so rows can be neither scored nor added apart from each other",
                    Capability.PREDICTION_CRITERION,
                    Capability.POINTWISE_SCORES,
                    Capability.ADDITIVE);

    private final CoefficientNode coefficients;
    private final CovarianceNode noise;
    private final Autoregression errors;
    private final LaggedSums sums;
    private final int rows;
    private final double logWeights;

    /** Sums the rows. */
    public AutoregressiveLikelihood(
            CoefficientNode coefficients,
            CovarianceNode noise,
            Autoregression errors,
            Design design,
            Responses responses,
            Workers workers) {
        this.coefficients = coefficients;
        this.noise = noise;
        this.errors = errors;
        rows = design.rows();
        logWeights = IntStream.range(0, rows)
                .mapToDouble(row -> Math.log(responses.weight(row)))
                .sum();
        sums = LaggedSums.of(errors, design, responses, 1, workers);
    }

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(
                coefficients,
                (state, inbox) ->
                        sums.send(errors.weights(state), state.get(noise).meanInverse(0, 0), inbox)));
        edges.add(new Edge<>(
                noise,
                (state, inbox) -> inbox.add(
                        rows, -2 * Vectors.dot(errors.weights(state), sums.means(state.get(coefficients), 1)))));
        edges.addAll(errors.edges(this::scaledMeans));
        return edges;
    }

    @Override
    public double expectedLogFactor(State state) {
        return GaussianLikelihood.expectedLog(state.get(noise), rows, logWeights, 0)
                + errors.expectedLog(state, scaledMeans(state));
    }

    private double[] scaledMeans(State state) {
        return sums.means(state.get(coefficients), state.get(noise).meanInverse(0, 0));
    }

    @Override
    public CoefficientNode coefficients() {
        return coefficients;
    }

    @Override
    public CostBudget budget(State solved, CostBudget rest) {
        return LaggedSums.budget(rest, coefficients);
    }
}
