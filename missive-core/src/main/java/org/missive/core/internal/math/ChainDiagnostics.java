package org.missive.core.internal.math;

import java.util.Arrays;
import org.missive.core.internal.linalg.Vectors;

/**
 * How well Markov chains have mixed for one quantity, from their halves' normal scores (Vehtari, Gelman, Simpson,
 * Carpenter and Bürkner 2021, "Rank-normalization, folding, and localization: an improved R-hat").
 *
 * @param scaleReduction R-hat, which is near one if the halves agree
 * @param effectiveSize the number of independent draws that would locate the bulk as well
 */
public record ChainDiagnostics(double scaleReduction, double effectiveSize) {
    /** Takes chains of equal length, at least four. */
    public static ChainDiagnostics of(double[][] chains) {
        double[][] halves = scoredHalves(chains);
        int length = halves[0].length;
        double[] means = new double[halves.length];
        for (int c = 0; c < halves.length; c++) {
            means[c] = Vectors.sum(halves[c]) / length;
            Vectors.addScaled(halves[c], -means[c], Vectors.filled(length, 1));
        }
        double within = autocovariance(halves, 0);
        double between =
                (Vectors.dot(means, means) - Math.pow(Vectors.sum(means), 2) / means.length) / (means.length - 1);
        double total = within + between;
        double time = -1;
        double pair = 2;
        for (int lag = 0; lag + 1 < length; lag += 2) {
            pair = Math.min(
                    pair, (2 * between + autocovariance(halves, lag) + autocovariance(halves, lag + 1)) / total);
            if (!(pair > 0)) {
                break;
            }
            time += 2 * pair;
        }
        double draws = (double) length * halves.length;
        return new ChainDiagnostics(
                Math.sqrt(total / within * (length - 1) / length), draws / Math.max(time, 1 / Math.log10(draws)));
    }

    private static double autocovariance(double[][] centred, int lag) {
        double sum = 0;
        for (double[] chain : centred) {
            for (int i = lag; i < chain.length; i++) {
                sum += chain[i] * chain[i - lag];
            }
        }
        return sum / centred.length / centred[0].length;
    }

    private static double[][] scoredHalves(double[][] chains) {
        double[] sorted =
                Arrays.stream(chains).flatMapToDouble(Arrays::stream).sorted().toArray();
        double[][] halves = new double[2 * chains.length][chains[0].length / 2];
        for (int c = 0; c < halves.length; c++) {
            double[] chain = chains[c / 2];
            int first = c % 2 * halves[c].length;
            Arrays.setAll(
                    halves[c],
                    i -> Normal.quantile((Arrays.binarySearch(sorted, chain[first + i]) + 0.5) / sorted.length));
        }
        return halves;
    }
}
