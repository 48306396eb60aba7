package org.missive.core.internal.sampling;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.ScalePrior;

/**
 * The variance v of coefficients to which the rows send independent messages, of precision d and shift h. With the
 * coefficients integrated out its log likelihood is
 *
 * <pre>½ Σ [h²v/(1 + vd) − log(1 + vd)]</pre>
 */
record CollapsedVariance(ScalePrior prior) {
    private static final double LARGEST_PRODUCT = 1e150; // it is folded into the logarithm well before it overflows

    /** That of a penalty, or null unless the variance has a prior on its square root and no other fragment. */
    static @Nullable CollapsedVariance of(FactorGraph graph, GaussianPenalty penalty) {
        List<Fragment> neighbours = HyperparameterDraw.neighbours(graph, penalty.covariance());
        return neighbours.size() == 2 && neighbours.get(1) instanceof ScalePrior prior
                ? new CollapsedVariance(prior)
                : null;
    }

    /** The next log standard deviation. */
    double next(double[] precisions, double[] variates, State state, Randomness random) {
        return SliceSampler.next(
                place -> {
                    double sd = Math.exp(place);
                    return logLikelihood(sd * sd, precisions, variates)
                            + place
                            + prior.logDensity().applyAsDouble(sd);
                },
                0.5 * state.get(prior.variance()).meanLogDeterminant(),
                Math.min(1.5, 10 / Math.sqrt(variates.length)),
                random);
    }

    double precision(State state) {
        return state.get(prior.variance()).meanInverse(0, 0);
    }

    void set(State state, double logSd) {
        state.set(prior.variance(), prior.variance().point(new double[] {logSd}));
    }

    private static double logLikelihood(double variance, double[] precisions, double[] variates) {
        double sum = 0;
        double product = 1;
        for (int k = 0; k < variates.length; k++) {
            double inflation = 1 + variance * precisions[k];
            sum += variates[k] * variates[k] * variance / inflation;
            product *= inflation;
            if (product > LARGEST_PRODUCT) {
                sum -= Math.log(product);
                product = 1;
            }
        }
        return 0.5 * (sum - Math.log(product));
    }
}
