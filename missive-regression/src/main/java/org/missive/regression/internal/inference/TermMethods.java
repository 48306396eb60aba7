package org.missive.regression.internal.inference;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.prior.MeanFieldGates;
import org.missive.core.internal.prior.PriorSites;
import org.missive.core.internal.prior.SampledShrinkage;
import org.missive.core.internal.prior.ShrinkagePrior;
import org.missive.core.internal.prior.ThresholdPenalty;
import org.missive.regression.Method;
import org.missive.regression.internal.training.FitSettings;

/** What methods do with the penalties that are more than one normal distribution. */
public final class TermMethods {

    private TermMethods() {}

    /** Runs the inference that the method stands for, unless the terms need another. */
    public static Estimate run(
            Inference usual, CompiledModel compiled, FitSettings settings, Consumer<String> warnings) {
        List<PriorSites> priors = compiled.nodes().priorSites();
        if (priors.stream().anyMatch(ThresholdPenalty.class::isInstance)) {
            return ThresholdInference.run(compiled, settings, warnings);
        }
        if (priors.stream().anyMatch(MeanFieldGates.class::isInstance)) {
            return GateStarts.run(usual, compiled, settings, warnings);
        }
        Estimate estimate = usual.run(compiled, settings, warnings);
        if (priors.stream().anyMatch(prior -> prior.stalled(estimate.run().state()))
                && settings.method() != Method.GIBBS) {
            warnings.accept(
                    "expectation propagation circles between rival choices of coefficients; use method gibbs, or prior=\"horseshoe\"");
        }
        return estimate;
    }

    /** The graph with each shrinkage prior exchanged for its exact draw. */
    static FactorGraph sampled(FactorGraph graph) {
        AtomicReference<FactorGraph> result = new AtomicReference<>(graph);
        List<Fragment> fragments = graph.fragments().stream()
                .map(fragment -> fragment instanceof ShrinkagePrior prior
                        ? new SampledShrinkage(prior, () -> Objects.requireNonNull(result.get()))
                        : fragment)
                .toList();
        FactorGraph sampled = new FactorGraph(fragments, graph.hyperparameters());
        result.set(sampled);
        return sampled;
    }
}
