package org.missive.models.internal.tracking;

import java.util.Arrays;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.models.internal.volatility.AutoregressiveSteps;
import org.missive.models.internal.volatility.NormalMoments;

/**
 * What a filter knows of a layer's last values, the oldest first, and of the coefficients that forecast the next one
 * from them. A step of an autoregression is a step of a random walk from that forecast, after which the lags follow by
 * regression.
 *
 * @param uncertainty the covariance of the coefficients; empty for a random walk, which has one value and the coefficient 1
 */
record Lags(double[] means, double[] covariance, double[] coefficients, double[] uncertainty) {
    private static final double[] ONE = {1};
    private static final double[] NONE = {};

    static Lags walk(NormalMoments value) {
        return new Lags(new double[] {value.mean()}, new double[] {value.variance()}, ONE, NONE);
    }

    /** The priors of an autoregression or, with order 0, of a random walk. */
    static Lags first(ScalarBelief start, int order) {
        double variance = start.sd() * start.sd();
        return order == 0
                ? walk(new NormalMoments(start.mean(), variance))
                : new Lags(
                        Vectors.filled(order, start.mean()),
                        Matrices.diagonal(Vectors.filled(order, variance)),
                        Vectors.filled(order, Scheme.COEFFICIENT.mean()),
                        Matrices.diagonal(Vectors.filled(order, Scheme.COEFFICIENT.sd() * Scheme.COEFFICIENT.sd())));
    }

    /** The end of a smoothed autoregression. */
    static Lags atEnd(BandedGaussian chain, BandedGaussian coefficients) {
        int order = coefficients.size();
        int start = chain.size() - order;
        return new Lags(
                chain.means(start, order),
                chain.covariances(start, order),
                coefficients.means(0, order),
                coefficients.covariances(0, order));
    }

    boolean isWalk() {
        return uncertainty.length == 0;
    }

    Lags withCoefficientsOf(Lags other) {
        return new Lags(means, covariance, other.coefficients, other.uncertainty);
    }

    NormalMoments latest() {
        return new NormalMoments(means[means.length - 1], covariance[covariance.length - 1]);
    }

    /** The coefficient of a lag, counted from 1. */
    NormalMoments coefficient(int lag) {
        int place = means.length - lag;
        return new NormalMoments(coefficients[place], uncertainty[place * (means.length + 1)]);
    }

    /** The next value before its step is added. */
    NormalMoments forecast() {
        if (isWalk()) {
            return latest();
        }
        int order = means.length;
        double variance = Math.max(0, Vectors.dot(coefficients, Matrices.apply(covariance, coefficients)));
        for (int k = 0; k < uncertainty.length; k++) {
            variance += uncertainty[k] * (covariance[k] + means[k / order] * means[k % order]);
        }
        return new NormalMoments(Vectors.dot(coefficients, means), variance);
    }

    /**
     * Takes in the belief in the new value, and drops the oldest.
     *
     * @param stepVariance the variance of the step under which that belief was found
     * @param learning whether an observation informed it, so that the coefficients can learn
     */
    Lags advanced(NormalMoments value, double stepVariance, boolean learning) {
        if (isWalk()) {
            return walk(value);
        }
        int order = means.length;
        int width = order + 1;
        NormalMoments forecast = forecast();
        double prior = forecast.variance() + stepVariance;
        double[] gains = Arrays.copyOf(Vectors.scaled(1 / prior, Matrices.apply(covariance, coefficients)), width);
        double[] window = Vectors.along(Arrays.copyOf(means, width), value.mean() - forecast.mean(), gains);
        window[order] = value.mean();
        gains[order] = 1;
        double[] spread = new double[width * width];
        for (int i = 0; i < width; i++) {
            for (int j = 0; j < width; j++) {
                double given = i < order && j < order ? covariance[i * order + j] - gains[i] * gains[j] * prior : 0;
                spread[i * width + j] = given + gains[i] * gains[j] * value.variance();
            }
        }
        double[] kept = new double[order * order];
        Arrays.setAll(kept, k -> spread[(k / order + 1) * width + k % order + 1]);
        Lags next = new Lags(Arrays.copyOfRange(window, 1, width), kept, coefficients, uncertainty);
        return learning ? next.learned(window, spread, stepVariance) : next;
    }

    /** The coefficients' belief times the message of one step. */
    private Lags learned(double[] window, double[] spread, double stepVariance) {
        int order = means.length;
        double[] moment = new double[spread.length];
        Arrays.setAll(moment, k -> (spread[k] + window[k / window.length] * window[k % window.length]) / stepVariance);
        try {
            BandedNode node = new BandedNode(order, order - 1);
            BandedNode.Inbox inbox = node.emptyInbox();
            inbox.addNormal(0, coefficients, Cholesky.of(uncertainty).inverse());
            AutoregressiveSteps.toCoefficients(moment, inbox);
            BandedGaussian belief = node.belief(inbox);
            return new Lags(means, covariance, belief.means(0, order), belief.covariances(0, order));
        } catch (NotPositiveDefiniteException lostToRounding) {
            // Lags that are huge and nearly equal say nothing that floating point can hold.
            return this;
        }
    }
}
