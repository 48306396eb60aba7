package org.missive.regression.internal.inference;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.prior.AdaptivePenalty;
import org.missive.core.internal.prior.MeanFieldGates;
import org.missive.core.internal.prior.PriorSites;
import org.missive.core.internal.prior.SampledShrinkage;
import org.missive.core.internal.prior.ShrinkagePrior;
import org.missive.core.internal.prior.ThresholdPenalty;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Factorization;
import org.missive.regression.Method;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.training.Settings;

/** Which methods go with the penalties that are more than one normal distribution. */
public final class TermMethods {

    private TermMethods() {}

    /** Refuses a method that a term's penalty does not allow. */
    public static void check(Nodes nodes, Settings settings) {
        Factorization factorization = settings.options().factorization();
        for (PriorSites prior : nodes.priorSites()) {
            Method last = prior instanceof AdaptivePenalty ? Method.REML : Method.GIBBS;
            List<Method> methods = prior instanceof ThresholdPenalty
                    ? List.of(Method.AUTO, Method.VMP)
                    : List.of(Method.AUTO, Method.VMP, Method.EP, last);
            if (!methods.contains(settings.method())
                    || (factorization != null && factorization != Factorization.NONE)) {
                String cause = prior instanceof ThresholdPenalty
                        ? "a term with a penalty takes its criterion in the formula, as in criterion=\"gcv\""
                        : prior instanceof AdaptivePenalty
                                ? "an adaptive smooth's variances are a curve, found by Laplace's approximation"
                                : "wavelet and sparse terms have priors that are not normal";
                throw Pairings.refusal(
                        settings,
                        cause + "; the methods that fit it, with no factorization, are " + Spelling.list(methods));
            }
        }
    }

    /** Refuses a penalty that cannot be chosen from the sums of a cluster's rows. */
    public static void checkSummable(Nodes nodes) {
        for (Nodes.Curve curve : nodes.curves()) {
            if (curve.penalty().prior() instanceof ThresholdPenalty) {
                throw new BadInputException(
                        curve.name(),
                        "a penalty's path needs all the rows on one machine; write prior=\"laplace-zero\" instead");
            }
        }
    }

    /** Runs the inference that the method stands for, unless the terms need another. */
    public static Estimate run(Inference usual, Problem problem, Settings settings, Consumer<String> warnings) {
        List<PriorSites> priors = problem.nodes().priorSites();
        if (priors.stream().anyMatch(ThresholdPenalty.class::isInstance)) {
            return ThresholdInference.run(problem, settings, warnings);
        }
        if (priors.stream().anyMatch(MeanFieldGates.class::isInstance)) {
            return GateStarts.run(usual, problem, settings, warnings);
        }
        Estimate estimate = usual.run(problem, settings, warnings);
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
