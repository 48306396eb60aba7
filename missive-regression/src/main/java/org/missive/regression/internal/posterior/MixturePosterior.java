package org.missive.regression.internal.posterior;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.prior.PriorSites;
import org.missive.regression.internal.graph.Nodes;

/**
 * The posterior: a mixture of Gaussians for the coefficients, and the hyperparameters' joint distribution.
 *
 * @param solved the components that follow from the rows' sums and the priors, which give the degrees of freedom. They
 *     are the mixture itself unless there is an explicit one, or a prior that widens them
 */
public record MixturePosterior(
        List<Component> components,
        Hyperposterior hyperparameters,
        List<Component> solved,
        @Nullable ExplicitCoefficientMixture explicit) {
    public MixturePosterior {
        components = List.copyOf(components);
        solved = List.copyOf(solved);
    }

    public MixturePosterior(List<Component> components, Hyperposterior hyperparameters) {
        this(components, hyperparameters, components, null);
    }

    /**
     * Puts a posterior together.
     *
     * @param joint null if the hyperparameters are independent within each component, with the beliefs that it holds
     */
    public static MixturePosterior of(
            Nodes nodes,
            List<Component> solved,
            @Nullable Hyperposterior joint,
            @Nullable ExplicitCoefficientMixture explicit) {
        Hyperposterior first = joint != null
                ? joint
                : new Hyperposterior.Factorized(
                        nodes.coordinates(), solved.get(0).beliefs());
        List<Component> components = explicit == null
                ? widened(nodes, solved)
                : explicit.components(solved.get(0), nodes.coordinates(), first);
        Hyperposterior whole = joint != null || components.size() == 1
                ? first
                : new Hyperposterior.Mixture(
                        nodes.coordinates(),
                        weights(components),
                        components.stream().map(Component::beliefs).toList());
        return new MixturePosterior(components, whole, solved, explicit);
    }

    private static List<Component> widened(Nodes nodes, List<Component> solved) {
        return solved.stream()
                .map(one -> new Component(
                        one.weight(), PriorSites.widened(nodes.priorSites(), one.beliefs()), one.totals()))
                .toList();
    }

    public double[] weights() {
        return weights(components);
    }

    private static double[] weights(List<Component> components) {
        return components.stream().mapToDouble(Component::weight).toArray();
    }
}
