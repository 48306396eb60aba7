package org.missive.core.internal.variance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;

/**
 * Factors that share some covariances Σ, each stood in for by a site. A site is a run of numbers: its message to the
 * coefficients, then for each Σ the count and the scatter of the message |Σ|^(−count/2) exp(−½ tr(Σ⁻¹ scatter)).
 */
abstract class VarianceSites implements SiteFragment<VarianceSites.Sites> {
    final List<CovarianceNode> variances;

    /** How many of a site's numbers are towards the coefficients. */
    final int lead;

    final int width;

    /**
     * The sites.
     *
     * @param each their numbers, one site after another
     * @param sums their messages to local coefficients added up, if they are rows
     * @param totals their numbers added up
     */
    record Sites(double[] each, @Nullable QuadraticForm sums, double[] totals, double constant) {}

    /** Takes covariances of one order. */
    VarianceSites(List<CovarianceNode> variances, int lead) {
        this.variances = variances;
        this.lead = lead;
        width = lead
                + variances.size()
                        * (1 + variances.get(0).order() * variances.get(0).order());
    }

    /** The sites that mean field would send at a state, from which to start. */
    abstract Sites meanField(State state);

    /** Updates the sites in place, and returns them with the factors' share of the evidence as their constant. */
    abstract Sites match(State state, double[] each);

    List<Edge<?>> coefficientEdges() {
        return List.of();
    }

    /** The mean of the sites' terms in the coefficients. */
    double coefficientTerms(State state, Sites sites) {
        return 0;
    }

    final Sites sites(double[] each, @Nullable QuadraticForm sums, double constant) {
        double[] totals = new double[width];
        for (int at = 0; at < each.length; at += width) {
            for (int j = lead; j < width; j++) {
                totals[j] += each[at + j];
            }
        }
        return new Sites(each, sums, totals, constant);
    }

    @Override
    public final List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>(coefficientEdges());
        IntStream.range(0, variances.size())
                .forEach(k -> edges.add(new Edge<>(
                        variances.get(k),
                        (state, inbox) -> inbox.add(count(state.get(this), k), scatter(state.get(this), k)))));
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
        Sites sites = match(state, state.get(this).each().clone());
        return new Sites(sites.each(), sites.sums(), sites.totals(), sites.constant() - terms(state, sites));
    }

    @Override
    public final Sites between(Sites from, Sites to, double share) {
        QuadraticForm first = from.sums();
        QuadraticForm second = to.sums();
        return sites(
                Vectors.between(from.each(), to.each(), share),
                first == null || second == null ? null : first.combine(1 - share, share, second),
                (1 - share) * from.constant() + share * to.constant());
    }

    @Override
    public final boolean bounded() {
        return false;
    }

    private double terms(State state, Sites sites) {
        double sum = coefficientTerms(state, sites);
        for (int k = 0; k < variances.size(); k++) {
            CovarianceBelief belief = state.get(variances.get(k));
            sum -= 0.5 * (count(sites, k) * belief.meanLogDeterminant() + belief.meanTrace(scatter(sites, k)));
        }
        return sum;
    }

    private double count(Sites sites, int k) {
        return sites.totals()[start(k)];
    }

    private double[] scatter(Sites sites, int k) {
        return Arrays.copyOfRange(sites.totals(), start(k) + 1, start(k + 1));
    }

    private int start(int k) {
        return lead + k * (width - lead) / variances.size();
    }
}
