package org.missive.regression.internal.inference;

import java.util.Arrays;
import java.util.Objects;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LeaveOneOut;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.util.Digest;
import org.missive.core.internal.util.Workers;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.HeldOut;
import org.missive.regression.internal.training.Training;

/** Works out a fit's leave-one-out scores. */
final class HeldOutScorer {
    /** The rows that may be visited in all; beyond it, fewer components are used, since they then hardly differ. */
    private static final double MOST_VISITS = 4e5;

    private HeldOutScorer() {}

    static boolean suits(Problem problem) {
        return !(problem.likelihood() instanceof JointLikelihood joint) || joint.leaveOneOut() != null;
    }

    /** Leaving out a row reweighs the components, so its predictive density is the harmonic mean of theirs. */
    static HeldOut score(Estimate estimate, Workers workers) {
        Training training = estimate.problem().training();
        int rows = training.design().rows();
        int count = estimate.states().size();
        int stride = (int) Math.min(count, Math.ceil(count * (double) rows / MOST_VISITS));
        double[] logInverse = Vectors.filled(rows, Double.NEGATIVE_INFINITY);
        for (int first = 0; first < count; first += stride) {
            int end = Math.min(count, first + stride);
            double logWeight = Math.log(Vectors.sum(Arrays.copyOfRange(estimate.weights(), first, end)));
            double[] scores = scores(estimate.problem(), estimate.states().get((first + end) / 2), workers);
            for (int row = 0; row < rows; row++) {
                double term = logWeight - scores[row];
                logInverse[row] = first == 0 ? term : logInverse[row] + Logistic.softplus(term - logInverse[row]);
            }
        }
        Response response = training.model().parts().get(0).response();
        double[] values = response.raw(training.rows());
        double logScale = Math.log(response.scale());
        double[] sums = new double[Math.min(rows, HeldOut.MOST_SUMS)];
        long fingerprint = 0;
        for (int row = 0; row < rows; row++) {
            double repeats = response.likelihood().isGaussian()
                    ? 1
                    : training.responses().weight(row);
            sums[training.position(row) % sums.length] -= logInverse[row] + repeats * logScale;
            fingerprint += Digest.of(training.position(row), Double.doubleToLongBits(values[row] + 0.0));
        }
        return new HeldOut(sums, fingerprint);
    }

    private static double[] scores(Problem problem, State state, Workers workers) {
        if (problem.likelihood() instanceof JointLikelihood joint) {
            return Objects.requireNonNull(joint.leaveOneOut()).apply(state);
        }
        if (problem.likelihood() instanceof RowLikelihood rows) {
            return rows.leaveOneOut(state);
        }
        double noise = 1 / state.get(problem.nodes().noise()).meanInverse(0, 0);
        return new LeaveOneOut(problem.training().design(), problem.training().responses(), workers)
                .ofGaussian(state.get(problem.nodes().coefficients()), noise);
    }
}
