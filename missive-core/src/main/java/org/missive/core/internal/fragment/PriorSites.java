package org.missive.core.internal.fragment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;

/**
 * A prior that is not normal, stood in for by one normal site for each coefficient:
 *
 * <pre>log f ≈ constant + Σⱼ (sⱼuⱼ − ½ pⱼuⱼ²) + terms in the prior's other nodes</pre>
 *
 * A site is one array: the precisions p, the shifts s, the constant, then whatever else the prior needs. Unlike the rows'
 * sites it is small and is part of the posterior, so a model file keeps it.
 */
public abstract class PriorSites implements SiteFragment<double[]>, CoefficientPenalty {
    final CoefficientNode coefficients;
    final int[] indices;

    /** Where the prior's own part of a site starts. */
    final int own;

    PriorSites(CoefficientNode coefficients, int[] indices) {
        this.coefficients = coefficients;
        this.indices = indices;
        own = 2 * indices.length + 1;
    }

    /** How the prior is approximated, for the name of the method; empty if the method's name says it. */
    public abstract String description();

    /** Whether the site came to rest only because its steps were shortened. */
    public boolean stalled(State state) {
        return false;
    }

    /** The links to the prior's other nodes. */
    abstract List<Edge<?>> otherEdges();

    /** The mean of the site's terms in those nodes. */
    abstract double otherTerms(State state, double[] site);

    /** What the site's precisions are multiplied by. */
    double precisionUnit(State state) {
        return 1;
    }

    @Override
    public final List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>(otherEdges());
        edges.add(new Edge<>(coefficients, (state, inbox) -> {
            double[] site = state.get(this);
            double unit = precisionUnit(state);
            for (int j = 0; j < indices.length; j++) {
                inbox.addPrecision(indices[j], indices[j], unit * site[j]);
                inbox.addShift(indices[j], site[indices.length + j]);
            }
        }));
        return edges;
    }

    @Override
    public final double expectedLogFactor(State state) {
        double[] site = state.get(this);
        return site[own - 1] + coefficientTerms(state, site) + otherTerms(state, site);
    }

    /** The mean of a site's terms in the coefficients. */
    final double coefficientTerms(State state, double[] site) {
        Gaussian belief = state.get(coefficients);
        double unit = precisionUnit(state);
        double sum = 0;
        for (int j = 0; j < indices.length; j++) {
            sum += site[indices.length + j] * belief.mean()[indices[j]]
                    - 0.5 * unit * site[j] * belief.meanSquare(indices[j]);
        }
        return sum;
    }

    /** A site with one precision throughout, and room for the prior's own numbers. */
    final double[] uniform(double precision, int room) {
        double[] site = new double[own + room];
        Arrays.fill(site, 0, indices.length, precision);
        return site;
    }

    /** Rough nanoseconds that these sites add to a point of the hyperparameters: several refreshes, each with a solve. */
    public double cost() {
        return 2 * coefficients.cost() + 1e4 * indices.length;
    }

    /** Updates the later coefficients' means, and the upper triangle of their covariance, for a change in one site. */
    static void absorb(double[] mean, double[] covariance, int j, double morePrecision, double moreShift) {
        int n = mean.length;
        double growth = 1 + morePrecision * covariance[j * n + j];
        double pull = (moreShift - morePrecision * mean[j]) / growth;
        for (int a = j + 1; a < n && (morePrecision != 0 || moreShift != 0); a++) {
            mean[a] += pull * covariance[j * n + a];
            double factor = morePrecision / growth * covariance[j * n + a];
            for (int b = a; b < n; b++) {
                covariance[a * n + b] -= factor * covariance[j * n + b];
            }
        }
    }

    final double[] means(State state) {
        double[] mean = state.get(coefficients).mean();
        return Arrays.stream(indices).mapToDouble(index -> mean[index]).toArray();
    }

    /** The posterior covariance of the coefficients, which must lie in the root. */
    final double[] covariance(State state) {
        Gaussian belief = state.get(coefficients);
        int n = indices.length;
        double[] covariance = new double[n * n];
        Arrays.setAll(covariance, k -> belief.covariance(indices[k / n], indices[k % n]));
        return covariance;
    }

    @Override
    public double effectiveDegrees(State state) {
        double[] site = state.get(this);
        Gaussian belief = state.get(coefficients);
        double unit = precisionUnit(state);
        return IntStream.range(0, indices.length)
                .mapToDouble(j -> 1 - unit * site[j] * belief.covariance(indices[j], indices[j]))
                .sum();
    }

    @Override
    public double[] between(double[] from, double[] to, double share) {
        return Vectors.between(from, to, share);
    }

    @Override
    public boolean bounded() {
        return false;
    }
}
