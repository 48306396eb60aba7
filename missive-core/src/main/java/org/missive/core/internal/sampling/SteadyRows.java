package org.missive.core.internal.sampling;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.math.Randomness;

/**
 * Rows whose precision is the same in every sweep, but for one weight: Gaussian rows, or probit ones.
 *
 * @param sums their message at a weight of one
 */
record SteadyRows(Fragment fragment, QuadraticForm sums) {
    private static final double RELAXATION = 0.7; // over-relaxation, against the latent variables' slow mixing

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
     * Minus the correlation between a coefficient's successive standard scores given the rest. Latent variables pull each
     * draw towards the last, so with them it is over-relaxed to the other side, which keeps its distribution.
     */
    double relaxation() {
        return fragment instanceof LatentRows ? RELAXATION : 0;
    }

    /** The next draw of a coefficient with a given precision and shift, whose standard score was as given. */
    double next(double precision, double shift, double score, Randomness random) {
        double relaxation = relaxation();
        double next = Math.sqrt(1 - relaxation * relaxation) * random.normal() - relaxation * score;
        return (shift + Math.sqrt(precision) * next) / precision;
    }

    /** The standard score of a coefficient with a given precision and shift. */
    static double score(double value, double precision, double shift) {
        return (value * precision - shift) / Math.sqrt(precision);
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
