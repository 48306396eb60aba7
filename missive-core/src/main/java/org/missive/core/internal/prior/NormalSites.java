package org.missive.core.internal.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;

/**
 * A prior that is stood in for by one normal site for each coefficient:
 *
 * <pre>log f ≈ constant + Σⱼ (sⱼuⱼ − ½ pⱼuⱼ²) + terms in the prior's other nodes</pre>
 *
 * The array holds the precisions p, the shifts s, the constant, the constant that would make the previous site exact at
 * the same beliefs, then whatever else the prior needs.
 */
public abstract class NormalSites extends PriorSites {
    /** Where the prior's own part of a site starts. */
    final int own;

    /** A new site, whose constants are yet to be set, and the factor's share of the objective. */
    record Match(double[] site, double value) {}

    NormalSites(CoefficientNode coefficients, int[] indices) {
        super(coefficients, indices);
        own = 2 * indices.length + 2;
    }

    /** Matches the factor at the current beliefs. */
    abstract Match match(State state);

    /** The links to the prior's other nodes. */
    abstract List<Edge<?>> otherEdges();

    /** The mean of the site's terms in those nodes. */
    abstract double otherTerms(State state, double[] site);

    /** What the site's precisions are multiplied by. */
    double precisionUnit(State state) {
        return 1;
    }

    @Override
    public final double[] refresh(State state) {
        Match match = match(state);
        double[] site = match.site();
        site[own - 2] = match.value() - terms(state, site);
        site[own - 1] = match.value() - terms(state, state.get(this));
        return site;
    }

    /**
     * A mixture of bounds is a bound. Any other site is exact only at the beliefs that it was matched at, so the old
     * constant must not enter: however little of it stayed, it could put the objective anywhere.
     */
    @Override
    public double[] between(double[] from, double[] to, double share) {
        double[] site = Vectors.between(from, to, share);
        if (!bounded()) {
            site[own - 2] = to[own - 1] + share * (to[own - 2] - to[own - 1]);
        }
        return site;
    }

    @Override
    public boolean bounded() {
        return false;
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
        return site[own - 2] + terms(state, site);
    }

    private double terms(State state, double[] site) {
        return coefficientTerms(state, site) + otherTerms(state, site);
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

    @Override
    public double effectiveDegrees(State state) {
        double[] site = state.get(this);
        Gaussian belief = state.get(coefficients);
        double unit = precisionUnit(state);
        return IntStream.range(0, indices.length)
                .mapToDouble(j -> 1 - unit * site[j] * belief.covariance(indices[j], indices[j]))
                .sum();
    }
}
