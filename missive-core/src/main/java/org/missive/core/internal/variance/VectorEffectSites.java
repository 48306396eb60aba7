package org.missive.core.internal.variance;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPenalty;

/**
 * A {@link GaussianPenalty} with a covariance matrix under expectation propagation: a site for each group's vector u.
 * Under a {@link WishartCavity} the whitened x = L⁻¹u is Student's t, that is N(0, I/w) with w ~ χ²(κ − d + 1), and
 * given u the matrix is Inverse-Wishart again. So one quadrature over w gives all the tilted moments:
 *
 * <pre>E Ω = (κ + 1) I − E wxxᵀ,    and E log|Ω| changes as E log w does</pre>
 *
 * A site is the precision and the shift towards u, then the count and the scatter.
 */
final class VectorEffectSites extends VarianceSites {
    private final GaussianPenalty penalty;
    private final int order;
    private final int square;

    VectorEffectSites(GaussianPenalty penalty) {
        super(
                List.of(penalty.covariance()),
                penalty.covariance().order() * (penalty.covariance().order() + 1));
        this.penalty = penalty;
        order = penalty.covariance().order();
        square = order * order;
    }

    @Override
    Sites meanField(State state) {
        double[] each = new double[width * penalty.starts().length];
        for (int group = 0; group < penalty.starts().length; group++) {
            meanField(state, group, each);
        }
        return sites(each, null, 0);
    }

    /** Writes a group's mean-field messages as its site, and returns its term of the bound. */
    private double meanField(State state, int group, double[] each) {
        int at = width * group;
        CovarianceBelief belief = state.get(penalty.covariance());
        Arrays.fill(each, at, at + width, 0);
        for (int k = 0; k < square; k++) {
            each[at + k] = belief.meanInverse(k / order, k % order);
        }
        each[at + lead] = 1;
        double[] moments = secondMoments(covariance(state, group), mean(state, group));
        System.arraycopy(moments, 0, each, at + lead + 1, square);
        return -0.5 * (order * Normal.LOG_TWO_PI + belief.meanLogDeterminant() + belief.meanTrace(moments));
    }

    @Override
    Sites match(State state, double[] each) {
        double value = 0;
        for (int group = 0; group < penalty.starts().length; group++) {
            WishartCavity cavity = WishartCavity.of(state.get(penalty.covariance()), each, width * group + lead);
            value += cavity == null ? meanField(state, group, each) : match(state, group, cavity, each);
        }
        return sites(each, null, value);
    }

    /** Works on the axes along which both the cavity of u and the prior given w are diagonal. */
    private double match(State state, int group, WishartCavity cavity, double[] each) {
        int at = width * group;
        double[] mean = mean(state, group);
        double[] covariance = covariance(state, group);
        Cholesky spread = Cholesky.of(covariance);
        double[] sitePrecision = Arrays.copyOfRange(each, at, at + square);
        double[] siteSlope = Vectors.along(
                Arrays.copyOfRange(each, at + square, at + lead), -1, Matrices.apply(sitePrecision, mean));
        double[] lower = cavity.scale().lower();
        Matrices.Spectrum axes = Matrices.spectrum(
                Matrices.sandwich(Matrices.transpose(lower), Vectors.along(spread.inverse(), -1, sitePrecision)));
        double[] fromAxes = Matrices.transpose(
                Arrays.stream(axes.vectors()).flatMapToDouble(Arrays::stream).toArray());
        double[] whitened = mean.clone();
        cavity.scale().solveLower(whitened);
        StudentTilt tilt = StudentTilt.of(
                cavity.degreesOfFreedom() - order + 1,
                axes.values(),
                Matrices.apply(Matrices.transpose(fromAxes), whitened),
                Matrices.apply(Matrices.transpose(Matrices.product(lower, fromAxes)), siteSlope));
        cavity.match(
                Vectors.along(Matrices.identity(order), -1, Matrices.sandwich(fromAxes, tilt.weighted())),
                tilt.logChange(),
                each,
                at + lead);
        double[] toAxes = Matrices.product(
                Matrices.transpose(fromAxes),
                Matrices.product(Matrices.transpose(lower), cavity.scale().inverse()));
        double[] tilted = Cholesky.of(tilt.covariance()).inverse();
        double[] precision = Matrices.sandwich(
                Matrices.transpose(toAxes), Vectors.along(tilted, -1, Matrices.diagonal(tilt.cavity())));
        double[] shift = Vectors.along(siteSlope, 1, Matrices.apply(precision, mean));
        Vectors.addScaled(shift, 1, Matrices.apply(Matrices.transpose(toAxes), Matrices.apply(tilted, tilt.move())));
        System.arraycopy(precision, 0, each, at, square);
        System.arraycopy(shift, 0, each, at + square, order);
        return tilt.logMass()
                + cavity.divergence()
                - 0.5 * (order * Normal.LOG_TWO_PI + spread.logDeterminant() + Vectors.dot(sitePrecision, covariance));
    }

    @Override
    List<Edge<?>> coefficientEdges() {
        return List.of(new Edge<>(penalty.coefficients(), (state, inbox) -> {
            double[] each = state.get(this).each();
            for (int group = 0; group < penalty.starts().length; group++) {
                int start = penalty.starts()[group];
                for (int a = 0; a < order; a++) {
                    inbox.addShift(start + a, each[width * group + square + a]);
                    for (int b = a; b < order; b++) {
                        inbox.addPrecision(start + a, start + b, each[width * group + a * order + b]);
                    }
                }
            }
        }));
    }

    @Override
    double coefficientTerms(State state, Sites sites) {
        double sum = 0;
        for (int group = 0, at = 0; group < penalty.starts().length; group++, at += width) {
            double[] mean = mean(state, group);
            sum += Vectors.dot(mean, Arrays.copyOfRange(sites.each(), at + square, at + lead))
                    - 0.5
                            * Vectors.dot(
                                    secondMoments(covariance(state, group), mean),
                                    Arrays.copyOfRange(sites.each(), at, at + square));
        }
        return sum;
    }

    private double[] mean(State state, int group) {
        int start = penalty.starts()[group];
        return Arrays.copyOfRange(state.get(penalty.coefficients()).mean(), start, start + order);
    }

    private double[] covariance(State state, int group) {
        Gaussian belief = state.get(penalty.coefficients());
        int start = penalty.starts()[group];
        double[] covariance = new double[square];
        Arrays.setAll(covariance, k -> belief.covariance(start + k / order, start + k % order));
        return covariance;
    }

    private double[] secondMoments(double[] covariance, double[] mean) {
        double[] moments = new double[square];
        Arrays.setAll(moments, k -> covariance[k] + mean[k / order] * mean[k % order]);
        return moments;
    }
}
