package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.missive.core.Marginal;
import org.missive.core.internal.fragment.CoefficientPenalty;
import org.missive.core.internal.fragment.SampledShrinkage;
import org.missive.core.internal.fragment.ShrinkagePrior;
import org.missive.core.internal.fragment.ThresholdPenalty;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.shrinkage.TiltedMixture;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;

/** The coefficients inside sparse(). Their posteriors peak at zero, which the Gaussians behind the rest of a fit do not show. */
public final class SparseCoefficients {
    private static final int HALVINGS = 50;

    private SparseCoefficients() {}

    /** A coefficient, and its place among those of its penalty. */
    public record Member(Coefficient coefficient, Nodes.Curve term, int place) {}

    public static List<Member> of(Fitted fitted) {
        List<Member> members = new ArrayList<>();
        for (Nodes.Curve term : fitted.nodes().curves()) {
            for (Coefficient coefficient :
                    term.term().linearTerms().isEmpty() ? List.<Coefficient>of() : fitted.coefficients()) {
                int place = Arrays.binarySearch(term.penalty().indices(), coefficient.index());
                if (place >= 0) {
                    members.add(new Member(coefficient, term, place));
                }
            }
        }
        return members;
    }

    /** For each coefficient that may be exactly zero, the probability that it is not; under a penalty, one or zero. */
    public static Map<String, Double> inclusion(Fitted fitted) {
        Map<String, Double> inclusion = new LinkedHashMap<>();
        for (Member member : of(fitted)) {
            for (Component component : fitted.posterior().components()) {
                CoefficientPenalty prior = member.term().penalty().prior();
                String name = member.coefficient().name();
                if (prior instanceof ShrinkagePrior shrinkage && shrinkage.selects()) {
                    double value = component
                            .beliefs()
                            .get(fitted.nodes().coefficients())
                            .mean()[member.coefficient().index()];
                    double drawn = Math.abs(value) > 5 * SampledShrinkage.SPIKE_SD ? 1 : 0;
                    double share = component.weight()
                            * (isSampled(fitted)
                                    ? drawn
                                    : shrinkage
                                            .tilted(component.beliefs(), member.place())
                                            .inclusion());
                    inclusion.merge(name, share, (a, b) -> Math.min(a + b, 1));
                } else if (prior instanceof ThresholdPenalty penalty) {
                    inclusion.put(name, penalty.includes(component.beliefs(), member.place()) ? 1.0 : 0.0);
                }
            }
        }
        return inclusion;
    }

    private static boolean isSampled(Fitted fitted) {
        return fitted.posterior().hyperparameters() instanceof Hyperposterior.Chains;
    }

    /** The marginals that differ from the Gaussians', by name. */
    static Map<String, Marginal> marginals(Fitted fitted) {
        Map<String, Marginal> marginals = new HashMap<>();
        State first = fitted.posterior().components().get(0).beliefs();
        for (Member member : isSampled(fitted) ? List.<Member>of() : of(fitted)) {
            Coefficient coefficient = member.coefficient();
            CoefficientPenalty prior = member.term().penalty().prior();
            if (prior instanceof ShrinkagePrior shrinkage && !coefficient.constant()) {
                Marginal standardized = tilted(fitted, shrinkage, member.place());
                marginals.put(
                        coefficient.name(),
                        QuantileMarginal.scaled(
                                standardized, coefficient.combination().values()[0]));
            } else if (prior instanceof ThresholdPenalty penalty
                    && !coefficient.constant()
                    && !penalty.includes(first, member.place())) {
                marginals.put(coefficient.name(), new QuantileMarginal(0, 0, probability -> 0));
            }
        }
        return marginals;
    }

    private static Marginal tilted(Fitted fitted, ShrinkagePrior prior, int place) {
        double[] weights = fitted.posterior().weights();
        // The mixtures are made again for each quantile, since a thousand coefficients' would be large to keep.
        Supplier<List<TiltedMixture>> parts = () -> fitted.posterior().components().stream()
                .map(component -> prior.tilted(component.beliefs(), place))
                .toList();
        List<TiltedMixture> now = parts.get();
        NormalMixture moments = new NormalMixture(
                weights,
                now.stream().mapToDouble(TiltedMixture::mean).toArray(),
                now.stream().mapToDouble(part -> Math.sqrt(part.variance())).toArray());
        return new QuantileMarginal(
                moments.mean(), moments.sd(), probability -> quantile(parts.get(), weights, moments, probability));
    }

    /** Bisection between Chebyshev's limits, cut at zero first so that a spike there gives exactly zero. */
    private static double quantile(List<TiltedMixture> parts, double[] weights, Marginal moments, double probability) {
        double low = moments.mean() - moments.sd() / Math.sqrt(probability);
        double high = moments.mean() + moments.sd() / Math.sqrt(1 - probability);
        for (int step = 0; step < HALVINGS && high - low > 1e-4 * moments.sd(); step++) {
            double middle = low < 0 && high > 0 ? 0 : 0.5 * (low + high);
            double below = 0;
            for (int k = 0; k < weights.length; k++) {
                below += weights[k] * parts.get(k).cdf(middle);
            }
            low = below < probability ? middle : low;
            high = below < probability ? high : middle;
        }
        return high;
    }
}
