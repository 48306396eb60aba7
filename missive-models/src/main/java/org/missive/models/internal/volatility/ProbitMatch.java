package org.missive.models.internal.volatility;

import org.missive.core.internal.math.Normal;

/**
 * The moments of a normal distribution times β Φ(x) + (1 − β) Φ(−x), for a label β between 0 and 1. A soft label that
 * would widen the belief leaves its variance as it was, so that no site has a negative precision.
 */
record ProbitMatch(double logNormalizer, double mean, double variance) {
    static ProbitMatch of(double label, double mean, double variance) {
        double scale = 1 / Math.sqrt(1 + variance);
        double score = mean * scale;
        double logYes = Math.log(label) + Normal.logCdf(score);
        double logNo = Math.log1p(-label) + Normal.logCdf(-score);
        double logTotal = Math.max(logYes, logNo) + Math.log1p(Math.exp(-Math.abs(logYes - logNo)));
        double slope = (2 * label - 1) * Math.exp(Normal.logDensity(score) - logTotal);
        double curvature = Math.max(0, Math.min(slope * (slope + score), 1));
        double gain = variance * scale;
        return new ProbitMatch(logTotal, mean + gain * slope, variance - gain * gain * curvature);
    }
}
