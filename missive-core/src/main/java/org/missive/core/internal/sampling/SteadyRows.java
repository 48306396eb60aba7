package org.missive.core.internal.sampling;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.fragment.GaussianLikelihood;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.math.Randomness;

/**
 * Rows whose precision is the same in every sweep, but for one weight: Gaussian rows, or probit ones.
 *
 * @param sums their message at a weight of one
 */
record SteadyRows(Fragment fragment, QuadraticForm sums) {
    private static final double RELAXATION = 0.7;

    /** The rows, or null if their precision changes. */
    static @Nullable SteadyRows of(Fragment likelihood) {
        if (likelihood instanceof GaussianLikelihood gaussian) {
            return new SteadyRows(likelihood, gaussian.sums());
        }
        return likelihood instanceof LatentRows latent && latent.isSteady()
                ? new SteadyRows(likelihood, latent.initial())
                : null;
    }

    double weight(State state) {
        return fragment instanceof GaussianLikelihood rows
                ? state.get(rows.noise()).meanInverse(0, 0)
                : 1;
    }

    /**
     * The next standard score of a coefficient given the rest. Latent variables pull each draw towards the last, so with
     * them it is over-relaxed to the other side , which keeps its distribution.
     */
    double nextScore(double score, Randomness random) {
        return fragment instanceof LatentRows
                ? Math.sqrt(1 - RELAXATION * RELAXATION) * random.normal() - RELAXATION * score
                : random.normal();
    }

    /** A function of the shift on local coefficients, which is computed only once if the shift never changes. */
    Function<State, double[]> shift(UnaryOperator<double[]> rotate) {
        if (fragment instanceof LatentRows latent) {
            return state -> rotate.apply(state.get(latent).shift());
        }
        double[] steady = rotate.apply(sums.shift());
        return state -> steady;
    }
}
