package org.missive.core.internal.variance;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;

/** Factors that share a variance w, each stood in for by a site that sends it w^(−count/2) exp(−scatter/2w). */
public abstract class VarianceSites implements SiteFragment<VarianceSites.Sites> {
    private final CovarianceNode variance;

    /**
     * The sites.
     *
     * @param each four numbers for each, as in {@link NormalTilt}
     * @param sums their messages to local coefficients added up, if they are rows
     */
    public record Sites(double[] each, @Nullable QuadraticForm sums, double count, double scatter, double constant) {
        static Sites of(double[] each, @Nullable QuadraticForm sums, double constant) {
            double count = 0;
            double scatter = 0;
            for (int at = 0; at < each.length; at += NormalTilt.WIDTH) {
                count += each[at + 2];
                scatter += each[at + 3];
            }
            return new Sites(each, sums, count, scatter, constant);
        }
    }

    VarianceSites(CovarianceNode variance) {
        this.variance = variance;
    }

    public final CovarianceNode variance() {
        return variance;
    }

    /** The sites that mean field would send at a state, from which to start. */
    public abstract Sites meanField(State state);

    /** Updates the sites in place, and returns them with the factors' share of the evidence as their constant. */
    abstract Sites match(State state, VarianceGrid grid, double[] each);

    abstract List<Edge<?>> coefficientEdges();

    /** The mean of the sites' terms in the coefficients. */
    abstract double coefficientTerms(State state, Sites sites);

    @Override
    public final List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>(coefficientEdges());
        edges.add(new Edge<>(
                variance,
                (state, inbox) ->
                        inbox.add(state.get(this).count(), state.get(this).scatter())));
        return edges;
    }

    @Override
    public final double expectedLogFactor(State state) {
        return state.get(this).constant() + terms(state, state.get(this));
    }

    @Override
    public final Sites initial() {
        return meanField(new State());
    }

    @Override
    public final Sites refresh(State state) {
        Sites sites = match(
                state,
                new VarianceGrid(state.get(variance)),
                state.get(this).each().clone());
        return new Sites(
                sites.each(), sites.sums(), sites.count(), sites.scatter(), sites.constant() - terms(state, sites));
    }

    @Override
    public final Sites between(Sites from, Sites to, double share) {
        QuadraticForm first = from.sums();
        QuadraticForm second = to.sums();
        return Sites.of(
                Vectors.between(from.each(), to.each(), share),
                first == null || second == null ? null : first.combine(1 - share, share, second),
                (1 - share) * from.constant() + share * to.constant());
    }

    @Override
    public final boolean bounded() {
        return false;
    }

    private double terms(State state, Sites sites) {
        CovarianceBelief belief = state.get(variance);
        return coefficientTerms(state, sites)
                - 0.5 * (sites.count() * belief.meanLogDeterminant() + sites.scatter() * belief.meanInverse(0, 0));
    }
}
