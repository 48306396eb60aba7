package org.missive.core.internal.variance;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.prior.IteratedInverseWishart;

/**
 * The Huang-Wand prior under expectation propagation. With its auxiliary scales integrated out it is
 *
 * <pre>log f = constant − ½ (κ + d + 1) log|Σ| − ½ (κ + 1) Σₖ log((Σ⁻¹)ₖₖ + rₖ)</pre>
 *
 * Each term of the sum is a site. It reads one χ² variable of its {@link WishartCavity}, of which the rest is
 * independent. A last site holds the conjugate term, and never moves.
 */
final class CovariancePriorSites extends VarianceSites {
    private final IteratedInverseWishart prior;
    private final double[] rates;
    private final int order;

    /** Takes the scales r of the auxiliaries' priors, which have one degree of freedom. */
    CovariancePriorSites(IteratedInverseWishart prior, double[] rates) {
        super(List.of(prior.covariance()), 0);
        this.prior = prior;
        this.rates = rates;
        order = rates.length;
    }

    @Override
    Sites meanField(State state) {
        double[] each = new double[width * (order + 1)];
        for (int k = 0; k < order; k++) {
            tangent(state.get(prior.covariance()), k, each);
        }
        each[width * order] = prior.degreesOfFreedom() + order + 1;
        return sites(each, null, 0);
    }

    /** Writes a term's mean-field message as its site, and returns its bound. */
    private double tangent(CovarianceBelief belief, int k, double[] each) {
        Arrays.fill(each, width * k, width * (k + 1), 0);
        each[width * k + 1 + k * (order + 1)] = (prior.degreesOfFreedom() + 1) / (belief.meanInverse(k, k) + rates[k]);
        return term(k, belief.meanInverse(k, k));
    }

    @Override
    Sites match(State state, double[] each) {
        CovarianceBelief belief = state.get(prior.covariance());
        double value = -CovarianceBelief.logNormalizer(order, prior.degreesOfFreedom())
                - 0.5 * each[width * order] * belief.meanLogDeterminant();
        for (int k = 0; k < order; k++) {
            WishartCavity cavity = WishartCavity.of(belief, each, width * k);
            value += cavity == null ? tangent(belief, k, each) : match(cavity, k, each);
        }
        return sites(each, null, value);
    }

    private double match(WishartCavity cavity, int k, double[] each) {
        double[] axis = new double[order];
        axis[k] = 1;
        cavity.scale().solveLower(axis);
        double length = Vectors.dot(axis, axis);
        double degrees = cavity.degreesOfFreedom();
        VarianceGrid grid = VarianceGrid.of(degrees, 1);
        double[] logValues = Arrays.stream(grid.inverses())
                .map(inverse -> term(k, length * degrees * inverse))
                .toArray();
        double logMass = grid.weigh(logValues);
        double growth = degrees * grid.inverseChange(logValues) / length;
        double[] change = new double[order * order];
        Arrays.setAll(change, at -> growth * axis[at / order] * axis[at % order]);
        cavity.match(change, grid.logInverseChange(logValues), each, width * k);
        return logMass + cavity.divergence();
    }

    private double term(int k, double precision) {
        double degrees = prior.degreesOfFreedom() + 1;
        return CovarianceBelief.logNormalizer(1, degrees)
                - CovarianceBelief.logNormalizer(1, 1)
                + 0.5 * (Math.log(rates[k]) - degrees * Math.log(precision + rates[k]));
    }
}
