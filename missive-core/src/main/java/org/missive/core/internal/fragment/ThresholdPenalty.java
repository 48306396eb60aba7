package org.missive.core.internal.fragment;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.shrinkage.Threshold;
import org.missive.core.internal.shrinkage.ThresholdPath;

/**
 * A penalty that sets coefficients to exactly zero. The rest of the graph says exp(rᵀu − ½ uᵀQu) of them, with all other
 * coefficients integrated out; the estimate minimizes
 *
 * <pre>½ uᵀQu − rᵀu + Σⱼ penalty(√Qⱼⱼ |uⱼ|; λ)</pre>
 *
 * and the site puts the mean there, pinning the zeros and leaving the others free. So the covariance is that of the chosen
 * model, and allows nothing for the choice. The factor's share of the objective is minus half the criterion's charge.
 */
public final class ThresholdPenalty extends PriorSites {
    private static final double PINNED = 1e5;

    /** The estimate and the noise level move each other; if zeros still come and go after this many turns, the last choice stands. */
    private static final int CHOICES = 12;

    private static final int SETTLED = -1;

    private final Threshold threshold;
    private final double lambda;
    private final DoubleUnaryOperator charge;

    /**
     * Makes the penalty.
     *
     * @param lambda the threshold in standard errors, or zero to choose it
     * @param charge what the criterion adds to the deviance for a number of degrees of freedom
     */
    public ThresholdPenalty(
            CoefficientNode coefficients,
            int[] indices,
            Threshold threshold,
            double lambda,
            DoubleUnaryOperator charge) {
        super(coefficients, indices);
        this.threshold = threshold;
        this.lambda = lambda;
        this.charge = charge;
    }

    @Override
    public String description() {
        return "thresholded estimates";
    }

    /** After the common part comes the number of turns so far. */
    @Override
    public double[] initial() {
        return uniform(4.0 * indices.length, 1);
    }

    @Override
    public double[] refresh(State state) {
        double[] old = state.get(this);
        if (old[own] == SETTLED) {
            return old;
        }
        int n = indices.length;
        Cholesky covariance = Cholesky.inPlace(covariance(state));
        double[] precision = covariance.inverse();
        double[] mean = means(state);
        double[] shift = Matrices.apply(precision, mean);
        for (int j = 0; j < n; j++) {
            precision[j * n + j] -= old[j];
            shift[j] -= old[n + j];
        }
        ThresholdPath path = new ThresholdPath(precision, shift, threshold);
        ThresholdPath.Estimate estimate = lambda > 0 ? path.at(lambda) : path.best(charge);
        double[] pull = Matrices.apply(precision, estimate.values());
        double[] site = new double[old.length];
        boolean sameZeros = true;
        for (int j = 0; j < n; j++) {
            boolean zero = estimate.values()[j] == 0;
            double size = Math.max(precision[j * n + j], 1);
            site[j] = zero ? size * PINNED : size / PINNED;
            site[n + j] = pull[j] + site[j] * estimate.values()[j] - shift[j];
            sameZeros &= zero == (old[j] > size) && old[own] > 0;
        }
        double[] move = Vectors.along(estimate.values(), -1, mean);
        boolean still = sameZeros && Vectors.dot(move, Matrices.apply(precision, move)) < 1e-3;
        site[own] = still || old[own] >= CHOICES ? SETTLED : old[own] + 1;
        double degrees = effectiveDegrees(state);
        double value = -0.5
                * (n * Normal.LOG_TWO_PI
                        + covariance.logDeterminant()
                        + n
                        - degrees
                        + Math.min(charge.applyAsDouble(degrees), 1e3 * n));
        site[own - 1] = value - coefficientTerms(state, site);
        return site;
    }

    /** Half of a pinned site is still pinned, so there is nothing between two. */
    @Override
    public double[] between(double[] from, double[] to, double share) {
        return to;
    }

    /** Whether a coefficient is in the chosen model. */
    public boolean includes(State state, int j) {
        return state.get(this)[j] * state.get(coefficients).covariance(indices[j], indices[j]) < 0.5;
    }

    @Override
    List<Edge<?>> otherEdges() {
        return List.of();
    }

    @Override
    double otherTerms(State state, double[] site) {
        return 0;
    }
}
