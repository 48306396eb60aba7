package org.missive.regression.internal.inference;

import java.util.Arrays;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.util.PositionHash;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.HeldOut;
import org.missive.regression.internal.training.EncodedRows;
import org.missive.regression.internal.training.ResponseRows;

/** Works out a fit's leave-one-out scores. With several responses, each is left out by itself and a row's are added. */
final class HeldOutScorer {
    /** The rows that may be visited in all; beyond it, fewer components are used, since they then hardly differ. */
    private static final double MOST_VISITS = 4e5;

    private HeldOutScorer() {}

    static HeldOut score(Estimate estimate) {
        EncodedRows all = estimate.compiled().source().local().rows();
        double[] sums = new double[Math.min(all.count(), HeldOut.MOST_SUMS)];
        long fingerprint = 0;
        for (int k = 0; k < all.responses().size(); k++) {
            ResponseRows rows = all.responses().get(k);
            Response response = rows.response();
            if (response.role().isPrincipal()) {
                double[] logInverse = logInverseDensities(
                        estimate, estimate.compiled().likelihoods().get(k), rows.count());
                double[] values = response.columns().raw(rows.frame());
                double logScale = Math.log(response.columns().scale());
                for (int row = 0; row < values.length; row++) {
                    int position = all.position(rows.place(row));
                    double repeats = response.likelihood().isGaussian()
                            ? 1
                            : rows.responses().weight(row);
                    sums[position % sums.length] -= logInverse[row] + repeats * logScale;
                    fingerprint += PositionHash.of(position, Double.doubleToLongBits(values[row] + 0.0));
                }
            }
        }
        return new HeldOut(sums, fingerprint);
    }

    /** Leaving out a row reweighs the components, so its predictive density is the harmonic mean of theirs. */
    private static double[] logInverseDensities(Estimate estimate, LikelihoodFragment likelihood, int rows) {
        int count = estimate.states().size();
        int stride = (int) Math.min(count, Math.ceil(count * (double) rows / MOST_VISITS));
        double[] logInverse = new double[rows];
        for (int first = 0; first < count; first += stride) {
            int end = Math.min(count, first + stride);
            double logWeight = Math.log(Vectors.sum(Arrays.copyOfRange(estimate.weights(), first, end)));
            double[] scores = likelihood.leaveOneOut(estimate.states().get((first + end) / 2));
            for (int row = 0; row < rows; row++) {
                double term = logWeight - scores[row];
                logInverse[row] = first == 0 ? term : logInverse[row] + Logistic.softplus(term - logInverse[row]);
            }
        }
        return logInverse;
    }
}
