package org.missive.models.dynamics;

import org.missive.core.internal.math.Normal;

/** One layer of a filter during a step: the joint belief in its new value and the forecast from the old ones. */
final class Layer {
    final Lags lags;
    final Volatility volatility;

    /** The belief in the new value. */
    double mean;

    double variance;

    /** The variance of the innovation, as the layer above now has it. */
    double stepVariance;

    /** The mean square of the innovation. */
    double square;

    /** What the past says of the new value. */
    double cavityMean;

    double cavityVariance;

    /** The belief in the old value, which mean field keeps apart. */
    private double oldMean;

    private double oldVariance;

    Layer(Lags lags, Volatility volatility) {
        this.lags = lags;
        this.volatility = volatility;
        this.mean = lags.means[lags.means.length - 1];
        this.variance = lags.covariance[lags.covariance.length - 1];
    }

    void begin() {
        lags.forecast();
        volatility.begin();
        oldMean = lags.forecastMean;
    }

    /** Sets the innovation's variance, and with it the cavity. */
    void expect(double newStepVariance, boolean joint) {
        stepVariance = newStepVariance;
        cavityMean = joint ? lags.forecastMean : oldMean;
        cavityVariance = joint ? lags.forecastVariance + stepVariance : stepVariance;
    }

    /** Takes the cavity times the message from below, and returns how far the mean moved, in standard deviations. */
    double absorb(double newMean, double newVariance, boolean joint) {
        double move = Math.abs(newMean - mean) / Math.sqrt(newVariance) + Math.abs(1 - variance / newVariance);
        mean = newMean;
        variance = newVariance;
        double share = stepVariance / (stepVariance + lags.forecastVariance);
        double step = share * (mean - lags.forecastMean);
        oldMean = mean - step;
        oldVariance = share * lags.forecastVariance;
        square = step * step + oldVariance + (joint ? share * share : 1) * variance;
        return move;
    }

    /** The layer's share of the step's free energy, apart from the energy of its innovation. */
    double freeEnergy(boolean joint) {
        return Control.divergence(oldMean, oldVariance, lags.forecastMean, lags.forecastVariance)
                + (joint ? spreadOfOld() : 0)
                - 0.5 * (1 + Normal.LOG_TWO_PI + Math.log(variance));
    }

    /** Given the new value, the old one moves with it, which adds to its mean square but not to its entropy. */
    private double spreadOfOld() {
        return 0.5 * variance / cavityVariance * lags.forecastVariance / cavityVariance;
    }
}
