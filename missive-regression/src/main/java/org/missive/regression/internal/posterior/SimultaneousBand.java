package org.missive.regression.internal.posterior;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.Gaussian;

/** The multiple of the pointwise standard deviation within which a whole curve lies, found by simulation. */
final class SimultaneousBand {
    private static final int DRAWS = 10_000; // give the band's width to about 1%

    private SimultaneousBand() {}

    /** Takes each point's weights on the local coefficients of the root, and its marginal. */
    static double reach(Fitted fitted, List<SparseVector> rows, List<NormalMixture> marginals, double level) {
        int[] used = rows.stream()
                .flatMapToInt(row -> Arrays.stream(row.indices()))
                .distinct()
                .sorted()
                .toArray();
        if (used.length == 0) {
            return 0;
        }
        Randomness random = new Randomness(fitted.account().seed());
        double[] weights = fitted.posterior().weights();
        double[] largest = new double[DRAWS];
        double[] deviation = new double[used[used.length - 1] + 1];
        double cumulative = 0;
        for (int k = 0, draw = 0; k < weights.length; k++) {
            Matrices.Spectrum spread = spread(fitted.gaussian(k), used);
            cumulative += weights[k];
            for (; draw < Math.round(DRAWS * cumulative); draw++) {
                double[] own = spread.colour(random.normals(used.length));
                for (int j = 0; j < used.length; j++) {
                    deviation[used[j]] = own[j];
                }
                for (int i = 0; i < rows.size(); i++) {
                    NormalMixture marginal = marginals.get(i);
                    double gap = Math.abs(
                            marginal.mean(k) - marginal.mean() + rows.get(i).dot(deviation));
                    largest[draw] = Math.max(largest[draw], marginal.sd() > 0 ? gap / marginal.sd() : 0);
                }
            }
        }
        return QuantileMarginal.ofDraws(largest).quantile(level);
    }

    /** Centring makes the local coefficients' covariance singular, so it has no Cholesky factor. */
    private static Matrices.Spectrum spread(Gaussian gaussian, int[] used) {
        BlockMatrix covariance = gaussian.factor().localInverse();
        double[] part = new double[used.length * used.length];
        Arrays.setAll(part, k -> covariance.get(used[k / used.length], used[k % used.length]));
        Matrices.mirror(part, used.length);
        return Matrices.spectrum(part);
    }
}
