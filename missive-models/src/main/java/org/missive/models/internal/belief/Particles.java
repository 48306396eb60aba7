package org.missive.models.internal.belief;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.util.Workers;

/**
 * Weighted samples of one vector, for a likelihood of which only values are known. Sample s has the weight
 *
 * <pre>message(xₛ) likelihood(xₛ) / proposal(xₛ)</pre>
 *
 * where the message is the Gaussian that all other factors send. The log of the weights' mean, less the mean log
 * message, is the entropy plus the mean log likelihood.
 *
 * @param ratios each sample's log likelihood less its log proposal density
 * @param adaptations how often the samples have been drawn afresh
 */
record Particles(
        double[][] samples,
        double[] ratios,
        double[] weights,
        double[] mean,
        double[] covariance,
        double entropy,
        int adaptations) {
    private static final int MOST_ROUNDS = 25; // of tempering towards the target
    private static final int MOST_ADAPTATIONS = 4; // then the points stay, so that sweeps can converge
    private static final double WIDENING = 1.5; // of the proposal's covariance, to cover the tails
    private static final double GOOD_SHARE = 0.3; // effective points, at which a proposal needs no more adapting
    private static final double LEAST_SHARE = 0.1; // effective points, below which the target is tempered

    /** The Gaussian message: shiftᵀx − ½ xᵀ precision x. */
    record Message(double[] shift, double[] precision) {
        double at(double[] point) {
            return Vectors.dot(shift, point) - 0.5 * Vectors.dot(point, Matrices.apply(precision, point));
        }
    }

    /** Keeps the samples while they serve, so that the bound is a smooth function of the message. */
    static Particles update(
            @Nullable Particles earlier, Message message, ToDoubleFunction<double[]> logLikelihood, double[][] scores) {
        if (earlier != null) {
            Particles kept = weighed(earlier.samples, earlier.ratios, message, 1, earlier.adaptations);
            if (kept.effectiveShare() > 0.5 * earlier.effectiveShare() || kept.adaptations >= MOST_ADAPTATIONS) {
                return kept;
            }
        }
        Cholesky precision = Cholesky.of(message.precision());
        double[] centre = precision.solve(message.shift());
        double[] spread = precision.inverse();
        int adaptations = earlier == null ? 1 : earlier.adaptations + 1;
        for (int round = 1, good = 0; ; round++) {
            Workers.checkInterrupted();
            Cholesky factor = Cholesky.of(spread);
            double[][] samples = new double[scores.length][];
            double[] ratios = new double[scores.length];
            for (int s = 0; s < scores.length; s++) {
                samples[s] = Vectors.along(centre, 1, factor.timesLower(scores[s]));
                double logValue = logLikelihood.applyAsDouble(samples[s].clone());
                ratios[s] = Double.isNaN(logValue)
                        ? Double.NEGATIVE_INFINITY
                        : logValue
                                + 0.5
                                        * (Vectors.dot(scores[s], scores[s])
                                                + factor.logDeterminant()
                                                + centre.length * Normal.LOG_TWO_PI);
            }
            Particles drawn = weighed(samples, ratios, message, 1, adaptations);
            good += drawn.effectiveShare() > GOOD_SHARE ? 1 : 0;
            if (good == 2 || round == MOST_ROUNDS) {
                return drawn;
            }
            // Flattened weights keep enough samples in play to shape the next proposal.
            for (double power = 0.5; drawn.effectiveShare() < LEAST_SHARE && power > 1e-9; power /= 2) {
                drawn = weighed(samples, ratios, message, power, adaptations);
            }
            centre = drawn.mean;
            spread = Vectors.along(Vectors.scaled(0.02, spread), WIDENING, drawn.covariance);
        }
    }

    private static Particles weighed(
            double[][] samples, double[] ratios, Message message, double power, int adaptations) {
        int order = samples[0].length;
        double[] messages = Arrays.stream(samples).mapToDouble(message::at).toArray();
        double[] logWeights = new double[samples.length];
        Arrays.setAll(logWeights, s -> power * (ratios[s] + messages[s]));
        double total = Logistic.logSumExp(logWeights);
        if (!Double.isFinite(total)) {
            throw new NotPositiveDefiniteException();
        }
        double[] weights = Logistic.normalize(logWeights);
        double[] mean = new double[order];
        double[] covariance = new double[order * order];
        IntStream.range(0, samples.length).forEach(s -> Vectors.addScaled(mean, weights[s], samples[s]));
        for (int s = 0; s < samples.length; s++) {
            for (int at = 0; at < covariance.length; at++) {
                covariance[at] += weights[s]
                        * (samples[s][at / order] - mean[at / order])
                        * (samples[s][at % order] - mean[at % order]);
            }
        }
        return new Particles(
                samples,
                ratios,
                weights,
                mean,
                covariance,
                total - Math.log(samples.length) - Vectors.dot(weights, messages),
                adaptations);
    }

    double effectiveShare() {
        return 1 / (Vectors.dot(weights, weights) * weights.length);
    }
}
