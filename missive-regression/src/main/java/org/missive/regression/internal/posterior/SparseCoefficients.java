package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.prior.PriorSites;
import org.missive.core.internal.prior.SampledShrinkage;
import org.missive.core.internal.shrinkage.Peaked;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;

/** The coefficients inside sparse(). Their posteriors peak at zero, which the Gaussians behind the rest of a fit do not show. */
public final class SparseCoefficients {
    private static final int HALVINGS = 50; // of the bisection: all that a double resolves
    private static final double QUANTILE_TOLERANCE = 1e-4; // standard deviations: beyond the printed digits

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
            if (member.term().penalty().prior() instanceof PriorSites prior && prior.selects()) {
                double share = isSampled(fitted)
                        ? Arrays.stream(draws(fitted, member))
                                .map(value -> value == 0 ? 0 : 1)
                                .average()
                                .orElseThrow()
                        : Vectors.dot(
                                fitted.posterior().weights(),
                                parts(fitted, member).stream()
                                        .mapToDouble(Peaked::inclusion)
                                        .toArray());
                inclusion.put(member.coefficient().name(), Math.min(share, 1));
            }
        }
        return inclusion;
    }

    /** A chain's draws, with those from the spike at exactly zero. */
    private static double[] draws(Fitted fitted, Member member) {
        boolean spiked = member.term().penalty().prior() instanceof PriorSites prior && prior.selects();
        return IntStream.range(0, fitted.posterior().components().size())
                .mapToDouble(k -> fitted.gaussian(k).mean()[member.coefficient().index()])
                .map(value -> spiked && Math.abs(value) < 5 * SampledShrinkage.SPIKE_SD ? 0 : value)
                .toArray();
    }

    /** The coefficient's marginal in each component; none if they are the Gaussians' own. */
    private static List<Peaked> parts(Fitted fitted, Member member) {
        return member.term().penalty().prior() instanceof PriorSites prior
                ? fitted.posterior().solved().stream()
                        .flatMap(component -> Stream.ofNullable(prior.marginal(component.beliefs(), member.place())))
                        .toList()
                : List.of();
    }

    private static boolean isSampled(Fitted fitted) {
        return fitted.posterior().hyperparameters() instanceof Hyperposterior.Chains;
    }

    /** The marginals in the data's units, by name. */
    static Map<String, Marginal> marginals(Fitted fitted) {
        Map<String, Marginal> marginals = new HashMap<>();
        for (Member member : of(fitted)) {
            Coefficient coefficient = member.coefficient();
            if (!coefficient.constant()) {
                marginals.put(
                        coefficient.name(),
                        QuantileMarginal.scaled(
                                standardized(fitted, member),
                                coefficient.combination().values()[0]));
            }
        }
        return marginals;
    }

    /** The marginal of a coefficient of a standardized column, for a standardized response. */
    public static Marginal standardized(Fitted fitted, Member member) {
        if (isSampled(fitted)) {
            return QuantileMarginal.ofDraws(draws(fitted, member));
        }
        List<Peaked> parts = parts(fitted, member);
        if (parts.isEmpty()) {
            return fitted.marginal(SparseVector.of(member.coefficient().index(), 1));
        }
        double[] weights = fitted.posterior().weights();
        NormalMixture moments = new NormalMixture(
                weights,
                parts.stream().mapToDouble(Peaked::mean).toArray(),
                parts.stream().mapToDouble(part -> Math.sqrt(part.variance())).toArray());
        // The parts are made again for each quantile, since a thousand coefficients' would be large to keep.
        return new QuantileMarginal(
                moments.mean(),
                moments.sd(),
                probability -> quantile(parts(fitted, member), weights, moments, probability));
    }

    /** Bisection between Chebyshev's limits, cut at zero first so that a spike there gives exactly zero. */
    private static double quantile(List<Peaked> parts, double[] weights, Marginal moments, double probability) {
        double low = moments.mean() - moments.sd() / Math.sqrt(probability);
        double high = moments.mean() + moments.sd() / Math.sqrt(1 - probability);
        for (int step = 0; step < HALVINGS && high - low > QUANTILE_TOLERANCE * moments.sd(); step++) {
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
