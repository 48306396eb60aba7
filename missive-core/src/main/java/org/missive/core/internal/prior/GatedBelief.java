package org.missive.core.internal.prior;

import java.util.List;
import java.util.Optional;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Spread;
import org.missive.core.internal.linalg.WidenedFactor;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Information;

/**
 * Gives the coefficients' node the first two moments of θ = γ ⊙ v, for all the {@link MeanFieldGates} of a model. The
 * precision of v is P ⊙ Eγγᵀ and its prior's, so that of w ⊙ v is P and a diagonal; and θ has the mean of w ⊙ v, with
 * more variance on the diagonal. Every other fragment thus works unchanged.
 */
public record GatedBelief(CoefficientNode coefficients, List<MeanFieldGates> gates) implements Fragment {
    /** The fragment that some priors need, if they have gates. */
    public static Optional<GatedBelief> of(CoefficientNode coefficients, List<PriorSites> priors) {
        List<MeanFieldGates> gates = priors.stream()
                .filter(MeanFieldGates.class::isInstance)
                .map(MeanFieldGates.class::cast)
                .toList();
        return gates.isEmpty() ? Optional.empty() : Optional.of(new GatedBelief(coefficients, gates));
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(
                new Edge<>(coefficients, (state, inbox) -> inbox.restrict(total -> belief(state, total, inbox))));
    }

    private Gaussian belief(State state, Information total, CoefficientNode.Inbox inbox) {
        PriorSites.Entries others = PriorSites.precision(total);
        gates.forEach(prior -> prior.open(state, others, inbox));
        Gaussian steady = inbox.total().belief();
        double[] variances = new double[coefficients.size()];
        gates.forEach(prior -> prior.flicker(state, steady, variances));
        Spread spread = Spread.independent(coefficients.pattern(), coefficients.transform(), variances);
        return new Gaussian(
                new WidenedFactor(steady.factor(), spread), steady.mean(), steady.localMean(), /* collapsed= */ false);
    }

    @Override
    public double expectedLogFactor(State state) {
        return 0;
    }
}
