package org.missive.regression.internal.fit;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.missive.core.internal.fragment.PriorSites;
import org.missive.core.internal.fragment.SampledShrinkage;
import org.missive.core.internal.fragment.ShrinkagePrior;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.regression.Factorization;
import org.missive.regression.Method;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.penalty.Penalized;

/** Which methods go with the penalties that are more than one normal distribution. */
final class TermMethods {

    private TermMethods() {}

    /** Refuses a method that a term's penalty does not allow. */
    static void check(Nodes nodes, Settings settings) {
        Factorization factorization = settings.options().factorization();
        boolean whole = factorization == null || factorization == Factorization.NONE;
        boolean general = whole
                && List.of(Method.AUTO, Method.VMP, Method.EP, Method.GIBBS).contains(settings.method());
        for (Penalized penalty : nodes.penalties()) {
            if (penalty.prior() instanceof PriorSites && !general) {
                throw Pairings.refusal(
                        settings,
                        "adaptive, wavelet and sparse terms have priors that are not normal; use auto, or vmp with no factorization");
            }
        }
    }

    /** The graph with each shrinkage prior in the root exchanged for its exact draw. */
    static FactorGraph sampled(FactorGraph graph) {
        AtomicReference<FactorGraph> result = new AtomicReference<>(graph);
        List<Fragment> fragments = graph.fragments().stream()
                .map(fragment -> fragment instanceof ShrinkagePrior prior && prior.isInRoot()
                        ? new SampledShrinkage(prior, () -> Objects.requireNonNull(result.get()))
                        : fragment)
                .toList();
        FactorGraph sampled = new FactorGraph(fragments, graph.hyperparameters());
        result.set(sampled);
        return sampled;
    }
}
